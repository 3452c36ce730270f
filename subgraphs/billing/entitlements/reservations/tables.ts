import { decimal, flag, instant, json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { CreditCost } from '../../usage/credit-pools/costs.js';

/** The answer that each idempotency key of `entitlementReserve` got, and what became of it. */
export const reservations = defineTable(
  'entitlement_reservations',
  {
    /** A hash of the customer, the feature and the idempotency key. */
    id: word(),
    customerKey: key(),
    featureKey: key(),
    amount: decimal(),
    allowed: flag(),
    /** The feature whose balance it holds, which is its own or a credit pool, and how much in that one's units. */
    payerKey: key(),
    held: decimal(),
    /** Set if a credit pool holds it: the cost when it was made. */
    creditCost: nullable(json<CreditCost>()),
    createdAt: instant(),
    expiresAt: instant(),
    /** `expiresAt`, until it is settled or its expiry has been announced. */
    heldUntil: nullable(instant()),
    settledAmount: nullable(decimal()),
  },
  {
    primary: ['id'],
    indexes: [
      ['customerKey', 'payerKey', 'heldUntil'],
      ['heldUntil', 'createdAt'],
    ],
  },
);

export type ReservationRow = RowOf<typeof reservations>;
