import { groupBy } from '../../../../platform/collections.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { netOf } from '../../invoicing/lines.js';
import { type Contract, endOf } from './contract.js';
import { type Booking, discountOf, type LedgersSince } from './coupon-postings.js';
import type { CouponShare, Entry, Ledger, Posting } from './ledger.js';

/*
 * What a credit takes back of an amount is still its period's. If the run's own charges can't use it, it goes to
 * what was billed before, so that the order of the invoices does not decide the discount.
 */

/** A period of which some of the amount may be free. */
interface Occasion {
  coupon: CouponShare;
  contract: Contract;
  reachesFees: boolean;
}

/** What one invoice still charges in one ledger, after the coupon. */
interface Room {
  ledger: Ledger;
  entry: Entry;
  left: Decimal;
  /** This run's credit against it. */
  credit: Posting | undefined;
}

/** `only` names the ledgers that may change, if not all may. */
export async function withRemainders(
  bookings: readonly Booking[],
  ledgersSince: LedgersSince,
  { at, only }: { at: Instant; only?: ReadonlySet<string> },
): Promise<Booking[]> {
  const all = new Map(bookings.map((booking) => [booking.ledger.id, booking]));
  const postingsOf = ({ id }: Ledger): Posting[] => all.get(id)?.postings ?? [];
  const occasions = bookings.flatMap((booking) => occasionsIn(booking, at));
  for (const group of groupBy(occasions, ({ coupon }) => periodKey(coupon)).values()) {
    const [first] = group;
    if (!first) continue;
    const { coupon, contract } = first;
    const reachesFees = group.some((each) => each.reachesFees);
    const isOwn = (billed: Pick<Entry, 'coupon'>): boolean => periodKey(billed.coupon) === periodKey(coupon);
    const ledgers = await ledgersSince(coupon.since);
    const billed = [
      ...ledgers.flatMap(({ entries }) => entries),
      ...[...all.values()].flatMap(({ postings }) => postings),
    ];
    let free = discountOf(billed.filter(isOwn))
      .negated()
      .plus(coupon.amountOff ?? 0);

    const rooms = ledgers
      .filter(({ id }) => only?.has(id) !== false)
      .filter((ledger) => ![...ledger.entries, ...postingsOf(ledger)].some(({ isOpen }) => isOpen))
      .flatMap((ledger) =>
        ledger.entries.filter(isOwn).flatMap((entry) => roomOf(ledger, entry, postingsOf(ledger))),
      )
      .filter(({ entry }) => reachesFees || entry.steps.length === 0)
      .sort((left, right) => Number(right.credit !== undefined) - Number(left.credit !== undefined));
    for (const room of rooms) {
      const amount = Decimal.min(free, room.left);
      if (amount.lte(0)) break;
      free = free.minus(amount);
      const { ledger } = room;
      all.set(ledger.id, { ledger, postings: withShare(postingsOf(ledger), room, coupon, amount, contract) });
    }
  }
  return [...all.values()];
}

/** A credit frees some of an amount. Usage that waited on a draft has its turn when it is rated again. */
function occasionsIn({ ledger, postings }: Booking, at: Instant): Occasion[] {
  return postings.flatMap((posting) => {
    const { contract, steps } = posting;
    const isCredit = discountOf([posting]).lt(0);
    // A cancellation gives back what was paid for the fees, and no more.
    const reachesFees = isCredit && (endOf(contract) > at || contract.nextId !== null);
    const billed = isCredit ? [posting] : steps ? [] : ledger.entries;
    return billed.flatMap(({ coupon }) => (coupon?.amountOff ? { coupon, contract, reachesFees } : []));
  });
}

function roomOf(ledger: Ledger, entry: Entry, postings: readonly Posting[]): Room[] {
  if (entry.creditedInvoiceId !== null || entry.invoiceId === null || entry.isDiscarded) return [];
  const isAgainst = ({ creditedInvoiceId }: Pick<Entry, 'creditedInvoiceId'>): boolean =>
    creditedInvoiceId === entry.invoiceId;
  const own = [entry, ...ledger.entries.filter(isAgainst), ...postings.filter(isAgainst)];
  const left = sum(own.map(netOf)).minus(discountOf(own));
  return left.gt(0) ? [{ ledger, entry, left, credit: postings.find(isAgainst) }] : [];
}

/** A credit takes back that much less. Any other line gets a credit of its own, which changes only its discount. */
function withShare(
  postings: readonly Posting[],
  { ledger, entry, credit }: Room,
  coupon: CouponShare,
  amount: Decimal,
  contract: Contract,
): Posting[] {
  const share = { ...coupon, amount: amount.plus(credit?.coupon?.amount ?? 0).toFixed() };
  if (credit) return postings.map((posting) => (posting === credit ? { ...credit, coupon: share } : posting));
  const { period, isPartial, invoiceId } = entry;
  const { steps = [] } = postings.at(-1) ?? ledger.entries.at(-1) ?? entry;
  return [
    ...postings,
    {
      details: [],
      coupon: share,
      creditedInvoiceId: invoiceId,
      quantity: entry.steps.length > 0 ? '1' : '0',
      period,
      steps,
      isPartial,
      contract,
      beginsAt: period.from,
      card: undefined,
      note: 'The rest of a coupon',
    },
  ];
}

function periodKey(share: CouponShare | undefined): string {
  return `${share?.code} ${share?.since}`;
}
