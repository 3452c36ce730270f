import { flag, instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { ProviderName } from '../../../platform/ids.js';
import type {
  AccountData,
  MeterBalanceData,
  SubscriptionItemData,
} from '../../../providers/facts/billing.js';

export type LinkSource = 'MANUAL' | 'PROVIDER';

/** An account that is not linked has its own id as `customerKey`: the placeholder customer. */
export const accounts = defineTable(
  'accounts',
  {
    id: key(),
    provider: word<ProviderName>(),
    customerKey: key(),
    linkSource: nullable(word<LinkSource>()),
    isDeleted: flag(),
    /** 0 while the provider has not said. */
    createdAt: instant(),
    data: json<Partial<AccountData>>(),
    meterBalances: json<MeterBalanceData[]>(),
  },
  { primary: ['id'], indexes: [['customerKey'], ['createdAt', 'id'], ['linkSource', 'createdAt', 'id']] },
);

export type AccountRow = RowOf<typeof accounts>;

/** The links made by mutation. No delivery tells of them, so a rebuild leaves them alone. */
export const links = defineTable(
  'links',
  { kind: word<'account' | 'subscription'>(), id: key(), customerKey: key() },
  { primary: ['kind', 'id'], indexes: [['customerKey']] },
);

export type Link = RowOf<typeof links>;

/** Items that a provider sends as objects of their own. */
export const mirroredItems = defineTable(
  'mirrored_items',
  { id: key(), subscriptionId: key(), data: json<Partial<SubscriptionItemData>>() },
  { primary: ['id'], indexes: [['subscriptionId']] },
);
