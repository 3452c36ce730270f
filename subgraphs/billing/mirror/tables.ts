import { json, key, word } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { AccountData, SubscriptionItemData } from '../../../providers/facts/billing.js';

/** An account that is not linked has its own id as `customerKey`: the placeholder customer. */
export const accounts = defineTable(
  'accounts',
  { id: key(), provider: word<ProviderName>(), customerKey: key(), data: json<Partial<AccountData>>() },
  { primary: ['id'], indexes: [['customerKey']] },
);

/** Items that a provider sends as objects of their own. */
export const mirroredItems = defineTable(
  'mirrored_items',
  { id: key(), subscriptionId: key(), data: json<Partial<SubscriptionItemData>>() },
  { primary: ['id'], indexes: [['subscriptionId']] },
);
