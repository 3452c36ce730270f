import { isPresent, unique } from '../../../platform/collections.js';
import { auditEntries } from '../../../platform/subgraph/audit/tables.js';
import type { Follower } from '../../../platform/work/follower.js';

/** What a deleted user did stays on record, but not from where. An impersonator's address is not the user's. */
export const auditErasure: Follower = {
  name: 'audit-erasure',
  wants: ({ type }) => type === 'user.deleted',
  async handle(_runtime, tx, events) {
    for (const actorId of unique(events.map(({ ownerKey }) => ownerKey).filter(isPresent))) {
      await tx.update(
        auditEntries,
        { actorType: 'USER', actorId, impersonatorId: null },
        { address: null, userAgent: null },
      );
    }
  },
};
