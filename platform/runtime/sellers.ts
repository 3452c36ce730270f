import type { ProviderName } from '../ids.js';
import type { Instant } from '../time/instant.js';
import { Hook } from './hooks.js';
import type { Runtime } from './runtime.js';

// What billing may ask of a provider. Every id here is the provider's own, with no prefix.

export interface Buyer {
  customerKey: string;
  name: string | null;
  email: string | null;
  /** That of the user who buys for a customer with none, for a seller whose accounts must have one. */
  purchaserEmail?: string | null;
}

export interface Order {
  buyer: Buyer;
  /** Null only at a seller with no `accounts`, for a buyer who is new there. */
  accountId: string | null;
  /** What the seller sells by: a price, or a product where that holds its prices. */
  priceId: string;
  /** Whether it may renew. A plan's price that the mirror lacks may turn out to be paid once. */
  isRecurring: boolean;
  /** Null leaves it to the seller's own settings, and 0 rules a trial out. */
  trialDays: number | null;
  /** A free subscription that the buyer has there, for a seller who allows only one at a time. */
  freeSubscriptionId: string | null;
  quantity: number;
  couponCode: string | null;
  successUrl: string;
  cancelUrl: string | null;
  /** New for each checkout, and at most 64 characters. */
  requestKey: string;
}

export interface HostedCheckout {
  id: string;
  /** Whoever has it can pay, so it is never stored. Null once it is over. */
  url: string | null;
  /** `COMPLETED` only once what it bought is in the inbox. */
  status: 'OPEN' | 'PROCESSING' | 'COMPLETED' | 'FAILED' | 'CANCELED' | 'EXPIRED';
}

/** Each names the state to reach, so that asking again changes nothing more. */
export type SubscriptionChange =
  | { kind: 'END_NOW' | 'END_WITH_PERIOD' | 'RENEW' }
  | {
      kind: 'ITEM';
      /** The ids of what the item sells now. */
      heldRefs: readonly string[];
      /** Null keeps it, here and for the quantity. */
      priceId: string | null;
      quantity: number | null;
      waitsForPeriodEnd: boolean;
    };

export type ItemChange = Extract<SubscriptionChange, { kind: 'ITEM' }>;

/** Never called inside a write. What a provider answers is in the inbox by the time that a call ends. */
export interface Seller {
  /** Set where the browser buys from the provider itself, so that no API key is needed. */
  sellsInBrowser?: true;
  /** The variable that must be set before it can sell. */
  missingSetting?: string;
  /** Left out where the checkout itself makes the account. */
  accounts?: {
    create(buyer: Buyer, requestKey: string): Promise<string>;
    /** Looks for the account of a `create` whose answer was lost. */
    find(customerKey: string, madeBetween: { from: Instant; to: Instant }): Promise<string | null>;
  };
  openCheckout(order: Order): Promise<HostedCheckout>;
  /** Fetches it with all that it has bought. Null if the seller does not know it. */
  fetchCheckout?(id: string): Promise<HostedCheckout | null>;
  /** Makes an open checkout unpayable, where the seller can. */
  closeCheckout?(id: string): Promise<void>;
  /** Gives the address of the account's portal. */
  openPortal(accountId: string, returnUrl: string): Promise<string>;
  changeSubscription?: (id: string, change: SubscriptionChange, requestKey: string) => Promise<void>;
}

/** The first handler that gives a seller is used, so `cli/` can put one of its own before the provider's. */
export const sellerSource = new Hook<(runtime: Runtime, provider: ProviderName) => Seller | null>(
  'sellerSource',
);

export function sellerAt(runtime: Runtime, provider: ProviderName): Seller | null {
  for (const source of runtime.hooks.all(sellerSource)) {
    const seller = source(runtime, provider);
    if (seller) return seller;
  }
  return null;
}

/** A seller's no, in words for the buyer. `about` is the part of the request at fault. */
export class SellerRefusal extends Error {
  constructor(
    readonly code: 'INVALID' | 'CONFLICT' | 'NOT_SUPPORTED' | 'NOT_CONFIGURED',
    message: string,
    readonly about?: 'couponCode' | 'quantity' | 'timing',
  ) {
    super(message);
  }
}

/** The provider no longer has the account, or the API key is for another one of the merchant's. */
export class AccountGone extends Error {}

/** A call to a provider that failed. With no status, nobody knows whether it took effect. */
export class CallFailure extends Error {
  readonly #explanation: string | null;

  constructor(
    message: string,
    readonly status: number | null = null,
    explanation: string | null = null,
  ) {
    super(message);
    this.#explanation = explanation;
  }

  /** The provider's own words for a refusal. They are meant for the merchant, and not for a buyer. */
  get explanation(): string | null {
    return this.#explanation;
  }
}
