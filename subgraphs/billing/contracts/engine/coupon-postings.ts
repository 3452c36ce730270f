import { groupBy } from '../../../../platform/collections.js';
import { type Decimal, sum } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import { couponShares } from '../../../../platform/pricing/rating/coupon.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type LineDetail, netOf } from '../../invoicing/lines.js';
import { couponPeriodAt } from './coupons.js';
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
  const credits: Billed[] = [];
  const charges = bookings.flatMap(({ ledger, postings }) =>
    postings.flatMap((posting) => {
      if (netOf(posting).gt(0)) {
        const period = couponPeriodAt(posting.contract, posting.beginsAt);
        return period ? { ...period, posting } : [];
      }
      const coupon = netOf(posting).isZero() ? undefined : shareOfCredit(posting, ledger.entries);
      shares.set(posting, coupon);
      credits.push({ details: posting.details, coupon });
      return [];
    }),
  );

  const earlier =
    charges.length > 0 ? await ledgersSince(Math.min(...charges.map(({ since }) => since))) : [];
  const billed = [...earlier.flatMap(({ entries }) => entries), ...credits];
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
      shares.set(charge.posting, { code: coupon.code, since, amount: amounts[index]?.toFixed() ?? '0' }),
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

function discountOf(billed: readonly Pick<Billed, 'coupon'>[]): Decimal {
  return sum(billed.map(({ coupon }) => coupon?.amount ?? '0'));
}
