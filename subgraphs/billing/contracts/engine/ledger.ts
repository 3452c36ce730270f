import { groupBy } from '../../../../platform/collections.js';
import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { flatDetails, type LineDetail, netOf } from '../../invoicing/lines.js';
import type { Charge } from './charges.js';
import type { Contract, Span } from './contract.js';
import type { FeeStep } from './fees.js';

/** What a coupon took off one line. On a credit it is negative. */
export interface CouponShare {
  code: string;
  /** When the coupon's period began. */
  since: Instant;
  amount: DecimalText;
  /** What the whole period gets, unless the coupon is a percentage. */
  amountOff?: DecimalText;
}

/** One line that has been billed. */
export interface Entry {
  /** Null only until the invoice is made, in the same transaction. */
  invoiceId: string | null;
  period: Span;
  quantity: DecimalText;
  /** Before the coupon. */
  details: LineDetail[];
  coupon?: CouponShare;
  /** On a credit: the invoice that it gives something back of. */
  creditedInvoiceId: string | null;
  /** The fee as it stood. Empty for usage. */
  steps: FeeStep[];
  /** A piece of a period that was not over. */
  isPartial: boolean;
  /** Its draft will rate the charge again, so nothing else may until then. */
  isOpen: boolean;
  /** Voided for good. It is not billed again, and nothing of it can be given back. */
  isDiscarded: boolean;
}

/** All that one fee or one accrual has been billed. An accrual's is kept with its first subscription. */
export interface Ledger {
  id: string;
  subscriptionId: string;
  cycleEnd: Instant;
  name: string;
  /** Oldest first. */
  entries: Entry[];
}

export type Difference = Pick<Entry, 'details' | 'creditedInvoiceId'>;

/** An entry that is about to be billed, with what its line says. */
export interface Posting
  extends
    Difference,
    Pick<Entry, 'period' | 'quantity' | 'coupon'>,
    Partial<Pick<Entry, 'steps' | 'isPartial' | 'isOpen'>> {
  contract: Contract;
  /** When what it bills began in that contract, which decides its coupon. */
  beginsAt: Instant;
  /** Where the first piece of a charge in arrears began, if a change has cut it since. */
  opened?: Pick<Charge, 'contract' | 'from'>;
  /** The name that a fee in advance has in every subscription that goes on with it. */
  prepaidFee?: string;
  card: RateCard | undefined;
  note?: string;
  /** The line's details, where they are not the entry's. */
  shown?: LineDetail[];
}

/**
 * The one rule of billing: what the period comes to now, less what was billed. That is nothing,
 * one charge, or a credit against each invoice that charged too much, newest first. `sharesOf` says
 * which entries a credit belongs to, where that is known.
 */
export function differencesOf(
  owed: readonly LineDetail[],
  entries: readonly Entry[],
  sharesOf?: (credit: Decimal) => ReadonlyMap<Entry, Decimal>,
): Difference[] {
  const details = subtract(
    owed,
    entries.flatMap((entry) => entry.details),
  );
  const net = netOf({ details });
  if (net.gte(0)) return net.isZero() ? [] : [{ details, creditedInvoiceId: null }];

  const standing = entries.filter(({ isDiscarded }) => !isDiscarded);
  let excess = Decimal.min(net.negated(), sum(standing.map(netOf)).minus(netOf({ details: [...owed] })));
  const rooms = standing.toReversed().map((entry) => {
    const givenBack = entries.filter(({ creditedInvoiceId }) => creditedInvoiceId === entry.invoiceId);
    return { entry, left: sum([entry, ...givenBack].map(netOf)), taken: ZERO };
  });
  const take = (mostOf: (entry: Entry) => Decimal): void => {
    for (const room of rooms) {
      const share = Decimal.max(ZERO, Decimal.min(excess, room.left.minus(room.taken), mostOf(room.entry)));
      room.taken = room.taken.plus(share);
      excess = excess.minus(share);
    }
  };
  const shares = excess.gt(0) ? sharesOf?.(excess) : undefined;
  take((entry) => shares?.get(entry) ?? ZERO);
  take(() => excess);
  return rooms
    .filter(({ taken }) => taken.gt(0))
    .map(({ entry, taken }) => ({
      details: taken.equals(net.negated()) ? details : flatDetails('Credit', taken.negated()),
      creditedInvoiceId: entry.invoiceId,
    }));
}

/** The ledger once its newest entries are on an invoice. */
export function withInvoice(ledger: Ledger, invoiceId: string): Ledger {
  return {
    ...ledger,
    entries: ledger.entries.map((entry) => ({ ...entry, invoiceId: entry.invoiceId ?? invoiceId })),
  };
}

/** The ledger once an invoice is voided or deleted, which also undoes the credits against it. */
export function withoutInvoice(ledger: Ledger, invoiceId: string, isOwedAgain: boolean): Ledger {
  const entries = ledger.entries.flatMap((entry) => {
    if (entry.invoiceId !== invoiceId && entry.creditedInvoiceId !== invoiceId) return [entry];
    return isOwedAgain ? [] : [{ ...entry, isOpen: false, isDiscarded: true }];
  });
  return { ...ledger, entries };
}

/** Detail by detail, so that a later piece shows only the tiers and discounts that it adds. */
function subtract(owed: readonly LineDetail[], billed: readonly LineDetail[]): LineDetail[] {
  const signed = [
    ...owed.map((detail) => ({ detail, sign: 1 })),
    ...billed.map((detail) => ({ detail, sign: -1 })),
  ];
  return [...groupBy(signed, ({ detail }) => `${detail.kind} ${detail.name}`).values()].flatMap((group) => {
    const first = group[0]?.detail;
    const amount = sum(group.map(({ detail, sign }) => new Decimal(detail.amount).times(sign)));
    const isCounted = group.every(({ detail }) => detail.unitAmount === first?.unitAmount);
    const quantity = isCounted
      ? sum(group.map(({ detail, sign }) => new Decimal(detail.quantity ?? 0).times(sign)))
      : ZERO;
    if (!first || (amount.isZero() && quantity.isZero())) return [];
    const count = quantity.isZero() ? { quantity: null, unitAmount: null } : { quantity: quantity.toFixed() };
    return [{ ...first, ...count, amount: amount.toFixed() }];
  });
}
