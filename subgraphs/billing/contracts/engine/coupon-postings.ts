import { groupBy } from '../../../../platform/collections.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import { couponShares } from '../../../../platform/pricing/rating/coupon.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type LineDetail, netOf } from '../../invoicing/lines.js';
import { type CouponPeriod, couponPeriodAt, coversContract, isPeriodOver } from './coupons.js';
import type { CouponShare, Entry, Ledger, Posting } from './ledger.js';

/*
 * A coupon follows the rule of every line: it takes off what its period is due now, less what it has taken
 * off that period already. Ledgers compare amounts before the coupon, and note its share beside each entry.
 *
 * A coupon of 10 a month, with a change from a fee of 30 to one of 90 at half time:
 *
 *   1 April    a line of 30                                    less 10
 *   16 April   a credit of 15, which is half of that line      less half of the 10, so 10 goes back
 *              a line of 45, in a period that now has had 5    less 5
 */

/** What one run enters in one ledger. */
export interface Booking {
  ledger: Ledger;
  postings: Posting[];
}

/** All of the customer's ledgers whose cycle ends after an instant. */
export type LedgersSince = (since: Instant) => Promise<readonly Ledger[]>;

type Billed = Pick<Entry, 'details' | 'coupon'>;

/** Gives each posting its share of its subscription's coupon. */
export async function withCoupons(
  bookings: readonly Booking[],
  ledgersSince: LedgersSince,
): Promise<Booking[]> {
  const shares = new Map<Posting, CouponShare | undefined>();
  for (const { ledger, postings } of bookings)
    for (const credit of postings.filter((posting) => netOf(posting).lt(0)))
      shares.set(credit, shareOfCredit(credit, ledger.entries));
  const credits = [...shares].map(([credit, coupon]) => ({ ...credit, coupon }));
  const charges = bookings
    .flatMap(({ postings }) => postings.filter((posting) => netOf(posting).gt(0)))
    .flatMap((posting) => {
      const period = periodOf(posting);
      const carried = shareCarriedOver(posting, period, credits);
      if (carried) shares.set(posting, carried);
      return period && !carried ? { ...period, posting } : [];
    });

  const earlier =
    charges.length > 0 ? await ledgersSince(Math.min(...charges.map(({ since }) => since))) : [];
  const billed: Billed[] = [
    ...earlier.flatMap(({ entries }) => entries),
    ...[...shares].map(([{ details }, coupon]) => ({ details, coupon })),
  ];
  for (const group of groupBy(charges, ({ coupon, since }) => `${coupon.code} ${since}`).values()) {
    const [first] = group;
    if (!first) continue;
    const { coupon, since, posting } = first;
    const before = billed.filter((each) => each.coupon?.code === coupon.code && each.coupon.since === since);
    const amounts = couponShares(
      coupon,
      group.map((charge) => netOf(charge.posting)),
      posting.contract.currency,
      { amount: sum(before.map(netOf)), discount: discountOf(before) },
    );
    group.forEach((charge, index) =>
      shares.set(charge.posting, {
        code: coupon.code,
        since,
        amount: amounts[index]?.toFixed() ?? '0',
        ...(coupon.amountOff !== null && { amountOff: coupon.amountOff }),
      }),
    );
  }
  return bookings.map(({ ledger, postings }) => ({
    ledger,
    postings: postings.map((posting) => ({ ...posting, coupon: shares.get(posting) })),
  }));
}

export function couponDetails(share: CouponShare | undefined): LineDetail[] {
  const amount = discountOf([{ coupon: share }]);
  if (!share || amount.isZero()) return [];
  const detail = { kind: 'DISCOUNT', quantity: null, unitAmount: null } as const;
  return [
    { ...detail, name: `Coupon ${share.code}`, amount: amount.negated().toFixed(), couponCode: share.code },
  ];
}

/** A charge that is longer than the billing period counts in the one in which it began, however it is cut. */
function periodOf({ contract, beginsAt, opened }: Posting): CouponPeriod | null {
  const own = couponPeriodAt(contract, beginsAt);
  const first = opened && couponPeriodAt(opened.contract, opened.from);
  if (!first || !isPeriodOver(opened.contract, opened.from, beginsAt)) return own;
  const isReplaced = own !== null && own.coupon.code !== first.coupon.code;
  return isReplaced || !coversContract(first.coupon, contract) ? own : first;
}

/**
 * A migration credits such a fee in advance and charges its rest anew. That gets the discount that the credit
 * took back, and so no more for further seats. A percentage that is still running needs no such help.
 */
function shareCarriedOver(
  charge: Posting,
  period: CouponPeriod | null,
  credits: readonly Posting[],
): CouponShare | undefined {
  if (charge.prepaidFee === undefined || period?.coupon.percentOff != null) return undefined;
  const own = credits.filter(
    ({ prepaidFee, contract }) =>
      prepaidFee === charge.prepaidFee && contract.id === charge.contract.previousId,
  );
  const credit = own.find((each) => !discountOf([each]).isZero() && each.coupon?.since !== period?.since);
  const taken = credit?.coupon;
  const terms = credit?.contract.coupons?.find(({ code }) => code === taken?.code);
  if (!taken || (period && period.coupon.code !== taken.code)) return undefined;
  if (terms && !coversContract(terms, charge.contract)) return undefined;
  // An amount stays with its own period. A percentage may also be on seats that later periods added.
  const same = own.filter(
    ({ coupon }) => coupon?.code === taken.code && (!taken.amountOff || coupon.since === taken.since),
  );
  const share = Decimal.min(1, netOf(charge).dividedBy(sum(own.map(netOf)).negated()));
  const amount = roundToSubunit(discountOf(same).negated().times(share), charge.contract.currency);
  return { ...taken, amount: amount.toFixed() };
}

/** A credit takes back the discount in the proportion in which it gives back the charge. */
function shareOfCredit(credit: Posting, entries: readonly Entry[]): CouponShare | undefined {
  const charged = entries.filter(
    ({ creditedInvoiceId, invoiceId }) => (creditedInvoiceId ?? invoiceId) === credit.creditedInvoiceId,
  );
  const given = charged.find(({ coupon }) => coupon)?.coupon;
  const left = sum(charged.map(netOf));
  if (!given || left.lte(0)) return undefined;
  const amount = discountOf(charged).times(netOf(credit)).dividedBy(left);
  return { ...given, amount: roundToSubunit(amount, credit.contract.currency).toFixed() };
}

export function discountOf(billed: readonly Pick<Billed, 'coupon'>[]): Decimal {
  return sum(billed.map(({ coupon }) => coupon?.amount ?? '0'));
}
