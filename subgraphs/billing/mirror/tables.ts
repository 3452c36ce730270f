import { json, key, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { SubscriptionItemData } from '../../../providers/facts/billing.js';
import { mirrorLock } from '../customers/locks.js';

/** The links made by mutation. No delivery tells of them, so a rebuild leaves them alone. */
export const links = defineTable(
  'links',
  { kind: word<'account' | 'subscription'>(), id: key(), customerKey: key() },
  { primary: ['kind', 'id'], indexes: [['customerKey']] },
  () => mirrorLock,
);

export type Link = RowOf<typeof links>;

/** Items that a provider sends as objects of their own. */
export const mirroredItems = defineTable(
  'mirrored_items',
  {
    id: key(),
    subscriptionId: key(),
    data: json<Partial<SubscriptionItemData> & { seenPastDueAt?: Instant }>(),
  },
  { primary: ['id'], indexes: [['subscriptionId']] },
  () => mirrorLock,
);
