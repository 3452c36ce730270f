import { flag, instant, integer, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Problem } from '../../../platform/errors.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { HostedCheckout } from '../../../platform/runtime/sellers.js';

// Only work that runs `exclusively` for the customer changes these rows.

export type OrderKind = 'SUBSCRIPTION' | 'LIFETIME' | 'PACK';

/** What Tollgraph itself is to sell, in the version that the buyer chose. */
export interface NativeSale {
  kind: OrderKind;
  key: string;
  version: number;
  quantity: number | null;
  couponCode: string | null;
}

/** The pages at providers to which `checkoutCreate` has sent buyers. */
export const orders = defineTable(
  'checkout_orders',
  {
    id: word(),
    customerKey: key(),
    kind: word<OrderKind>(),
    provider: word<ProviderName>(),
    externalId: key(),
    /** A hash of what was asked for, by which a second click finds the same page. */
    request: word(),
    status: word<HostedCheckout['status']>(),
    /** For a page that only saves a payment method: what is bought once that is done. */
    nativeSale: nullable(json<NativeSale>()),
    /** Why that sale was then refused. */
    problems: nullable(json<Problem[]>()),
    /** How often `checkoutConfirm` has asked the provider, and when it last did, in real time. */
    checks: integer(),
    checkedAt: instant(),
  },
  { primary: ['id'], indexes: [['customerKey', 'status']] },
);

export type OrderRow = RowOf<typeof orders>;

/** Requests to providers that have begun and are not known to have succeeded. */
export const attempts = defineTable(
  'seller_attempts',
  {
    customerKey: key(),
    /** What the request changes: a subscription, or the customer's account at a provider. */
    subject: key(),
    intent: word(),
    requestKey: word(),
    startedAt: instant(),
    /** Whether the provider has answered the key with a failure, which it would only repeat. */
    isSpent: flag(),
  },
  { primary: ['customerKey', 'subject'] },
);
