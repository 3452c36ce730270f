import { isPresent, unique } from '../../../platform/collections.js';
import type { Follower } from '../../../platform/work/follower.js';
import type { People } from '../../../providers/provider.js';
import { Eraser } from '../../webhooks/erasure.js';
import { intakeLock } from '../../webhooks/lock.js';
import { erasures } from '../../webhooks/tables.js';
import { IndirectlyLinkedAccountIdsDocument } from './operations.generated.js';

/** No delivery tells that an account linked by mutation or by its sales is a deleted user's, whichever of the two came first. */
export const linkedAccountErasure: Follower<People['aliases']> = {
  name: 'linked-account-erasure',
  wants: ({ type }) => type === 'user.deleted' || type === 'account.linked' || type === 'account.updated',
  async ask(runtime, events) {
    const keys = unique(events.map(({ ownerKey }) => ownerKey).filter(isPresent));
    const aliases: People['aliases'] = [];
    for (const { person } of await runtime.database.read.find(erasures, { person: keys })) {
      const linked = await runtime.peers.request('billing', IndirectlyLinkedAccountIdsDocument, {
        customerKey: person,
      });
      for (const alias of linked.indirectlyLinkedAccountIds)
        aliases.push({ person, alias, transferable: false });
    }
    return aliases;
  },
  async handle(runtime, tx, _events, aliases) {
    if (aliases.length === 0) return;
    await tx.lock(intakeLock);
    const eraser = new Eraser(runtime, tx);
    await eraser.learnFrom([{ mentions: [], aliases, deletions: [] }]);
    await eraser.requeueCleaned();
  },
};
