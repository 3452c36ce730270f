import { Decimal, type DecimalText, sum } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { detailsOf, netOf } from '../../invoicing/lines.js';
import type { Accrual } from './accruals.js';
import { arrearsDate } from './charges.js';
import { differencesOf, type Entry, type Posting } from './ledger.js';
import { countUsage, isProgressive, type Meters, rateUsage } from './usage.js';

export interface UsageOccasion {
  at: Instant;
  meters: Meters;
  /** Whether usage lines wait on their draft for late events. */
  awaitsUsage: boolean;
  /** Also bill the usage of running periods, up to and including this instant. */
  progressiveThrough?: Instant;
}

/** `siblings` are all the accruals of its period, itself included. */
export async function usagePostings(
  accrual: Accrual,
  siblings: readonly Accrual[],
  entries: readonly Entry[],
  { at, meters, awaitsUsage, progressiveThrough = -Infinity }: UsageOccasion,
): Promise<Posting[]> {
  const { first, charges } = accrual;
  const end = charges.at(-1)?.to ?? first.to;
  const dueThrough = charges.findLast((charge) => arrearsDate(charge) <= at)?.to ?? -Infinity;
  const isPartial = dueThrough < end;
  const reached = Math.max(first.from, ...entries.map(({ period }) => period.to));
  const to = Math.min(end, Math.max(dueThrough, progressiveThrough));
  if (isPartial && (to < reached || !isProgressive(accrual, meters))) return [];

  const until = Math.max(dueThrough, progressiveThrough + 1);
  const count = await countUsage(accrual, meters, until, at);
  const maximum = isPartial ? undefined : await raisedMaximum(accrual, siblings, meters, at);
  const { quantity, rated } = rateUsage(accrual, count, until < end, maximum);
  const owed = detailsOf(rated);
  const added = quantity.minus(sum(entries.map((entry) => entry.quantity)));
  const differences = differencesOf(owed, entries);
  const { contract, item, from: beginsAt } = charges.findLast(({ from }) => from < to) ?? first;
  const resumed = Math.max(reached, charges.find((charge) => charge.to > reached)?.from ?? reached);
  const common = {
    isPartial,
    isOpen: awaitsUsage,
    period: { from: resumed < to ? resumed : first.from, to },
    contract,
    beginsAt,
    opened: first,
    card: item.card,
  };

  if (isPartial) {
    const pieces = differences.filter((difference) => netOf(difference).isPositive());
    return pieces.map((piece) => ({ ...piece, ...common, quantity: added.toFixed() }));
  }
  const wasClosed = entries.some((entry) => !entry.isPartial && entry.period.to >= end);
  // A period's closing line is shown even if it is free, and is what waits for late events.
  if (differences.length === 0 && !wasClosed) {
    const details = entries.length > 0 ? [] : owed;
    return [{ ...common, details, creditedInvoiceId: null, quantity: added.toFixed() }];
  }
  const note = added.isZero()
    ? 'Corrected for the rest of its period'
    : 'Usage that arrived after its period was invoiced';
  return differences.map((difference, index) => ({
    ...difference,
    ...common,
    quantity: index === 0 ? added.toFixed() : '0',
    note: wasClosed ? note : undefined,
  }));
}

/**
 * A maximum counts by its share of the time, so an hour on a capped plan would buy any amount for next to
 * nothing. Where customers cut the period themselves, its usage is capped at no less than its lowest maximum.
 */
async function raisedMaximum(
  accrual: Accrual,
  siblings: readonly Accrual[],
  meters: Meters,
  at: Instant,
): Promise<Decimal | undefined> {
  const maximumOf = ({ first: { item } }: Accrual): DecimalText | null =>
    item.price.type === 'FLAT' ? null : item.price.maximumAmount;
  if (!accrual.isCutByCustomer || maximumOf(accrual) === null || accrual.closesAt > at) return undefined;
  const lowest = roundToSubunit(
    Decimal.min(...siblings.flatMap((each) => maximumOf(each) ?? [])),
    accrual.first.contract.currency,
  );

  const totals: { each: Accrual; capped: Decimal; uncapped: Decimal }[] = [];
  for (const each of siblings) {
    const count = await countUsage(each, meters, at, at);
    const totalAt = (maximum?: Decimal): Decimal =>
      new Decimal(rateUsage(each, count, false, maximum).rated.total);
    totals.push({ each, capped: totalAt(), uncapped: totalAt(new Decimal(Infinity)) });
  }
  let room = lowest.minus(sum(totals.map(({ capped }) => capped)));
  for (const { each, capped, uncapped } of totals) {
    const raise = Decimal.min(room, uncapped.minus(capped));
    if (each === accrual) return raise.gt(0) ? capped.plus(raise) : undefined;
    room = room.minus(raise);
  }
  return undefined;
}
