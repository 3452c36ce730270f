import type { DecimalText } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import type { Instant } from '../../platform/time/instant.js';

export interface PurchasedItem {
  /**
   * The provider's ids for what was bought, most specific first, as `soldAs` lists them. Where a product can
   * have recurring prices too, they name only the one-time price, so that a set-up fee buys nothing.
   */
  planRefs: string[];
  /** Null counts as one. */
  quantity: DecimalText | null;
}

/** Whom a sale names as its customer. */
export type Buyer = Partial<Pick<PurchaseData, 'customerKey' | 'referencedKey'>>;

/**
 * A sale with no subscription. Every object that tells of one sale gives it the same id: that of its invoice if
 * it has one, else that of its payment or checkout. Refunds and disputes are read from its invoice and payment.
 */
export interface PurchaseData {
  accountId: string | null;
  invoiceId: string | null;
  paymentId: string | null;
  /** The customer that the sale's own metadata names. */
  customerKey: string | null;
  /** As in `SubscriptionData`. */
  referencedKey?: string;
  items: PurchasedItem[];
  /** What was to be collected. It tells a full refund while no payment is stored, ahead of the invoice's `amountDue`. */
  total?: Money | null;
  /** Also true where nothing was due. It stays true after a refund. */
  isPaid: boolean;
  /** Set where the provider itself says that all was paid back. Otherwise the refunds are added up. */
  isRefunded?: boolean;
  createdAt: Instant | null;
  /** Without it, the purchase counts from `createdAt`. */
  paidAt: Instant | null;
}
