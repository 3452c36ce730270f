import { flag, instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { AccountData, MeterBalanceData } from '../../../providers/facts/billing.js';
import { mirrorLock } from './locks.js';

export type LinkSource = 'MANUAL' | 'PROVIDER' | 'SALES';

/**
 * Customers' accounts at providers. Only the mirror writes them. One that is not linked has its own id as
 * `customerKey`: the placeholder customer.
 */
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
  () => mirrorLock,
);

export type AccountRow = RowOf<typeof accounts>;
