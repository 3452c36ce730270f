import { instant, json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { byCustomer, customerLocks } from '../customers/locks.js';
import type { Contract } from './engine/contract.js';
import type { Entry } from './engine/ledger.js';

/** Each has a row in `subscriptions` too, which is derived from it. `endsAt` is `FOREVER` while it renews. */
export const contracts = defineTable(
  'subscription_contracts',
  { id: key(), customerKey: key(), planKey: nullable(key()), endsAt: instant(), contract: json<Contract>() },
  { primary: ['id'], indexes: [['customerKey', 'endsAt']] },
  byCustomer,
);

/** One `Ledger` for each fee or accrual that has been billed. */
export const chargeLedgers = defineTable(
  'charge_accounts',
  { id: key(), subscriptionId: key(), cycleEnd: instant(), name: text(), entries: json<Entry[]>() },
  { primary: ['id'], indexes: [['subscriptionId', 'cycleEnd']] },
  () => customerLocks,
);

/** How far the billing of each customer's subscriptions has come. */
export const billingPositions = defineTable(
  'billing_positions',
  {
    customerKey: key(),
    billedThrough: instant(),
    /** Null when all its subscriptions have ended. */
    nextBoundary: nullable(instant()),
    /** Late usage or a void has reopened the periods from here on. */
    reopenedFrom: nullable(instant()),
    /** When to bill what was reopened. Null leaves it to the next boundary. */
    reopenedDueAt: nullable(instant()),
  },
  { primary: ['customerKey'] },
  byCustomer,
);

export type Position = RowOf<typeof billingPositions>;

/** The keys of deleted users and organizations. Nobody is left who could cancel for them. */
export const deletedOwners = defineTable(
  'deleted_owners',
  { customerKey: key() },
  { primary: ['customerKey'] },
  byCustomer,
);
