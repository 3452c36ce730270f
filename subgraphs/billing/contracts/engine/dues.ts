import { sum } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { detailsOf, netOf, type PricedLine } from '../../invoicing/lines.js';
import { type Charge, chargesIn, isInAdvance } from './charges.js';
import { asPeriod, type Contract, endOf, FOREVER } from './contract.js';
import { firstDifference, rateFee, stepsOf } from './fees.js';
import { type Ledger, type Difference, differencesOf, type Entry } from './ledger.js';
import { billingPeriodAt } from './periods.js';
import { isProgressive, type Meters, rateUsage } from './usage.js';

/*
 * The dues engine says what a subscription owes. It never adds up changes. It prices each charge (one item,
 * for one period) from the contract as it now stands, and bills that less what the charge's ledger holds.
 * Proration, credits, progressive billing and late usage all follow, and a second run bills nothing.
 *
 * A fee of 30 a month, in advance, from 1 April:
 *
 *   1 April    the charge comes to 30, and its ledger is empty       a line of 30
 *   11 April   canceled, so it comes to 10, and its ledger holds 30  a credit of 20, against that invoice
 *   1 May      it comes to 10, and its ledger holds 30 - 20          nothing
 *
 * `items.ts` lays the contract's cards out in time, `charges.ts` cuts them into periods, `fees.ts` and
 * `usage.ts` price a charge, and `ledger.ts` takes the difference.
 */

/** The occasion on which dues are worked out. */
export interface Reckoning {
  at: Instant;
  /** Charges whose cycle ended by then are taken as settled. */
  since: Instant;
  meters: Meters;
  /** Whether usage lines wait on their draft for late events. */
  awaitsUsage: boolean;
  /** Also bill the usage of running periods, up to and including this instant. */
  progressiveThrough?: Instant;
  /** Only the charges with these ids. */
  only?: ReadonlySet<string>;
}

export interface Dues {
  lines: PricedLine[];
  /** The ledgers that the lines change, as they are with them. */
  ledgers: Ledger[];
}

/** An entry that is about to be billed, with what its line says. */
type Posting = Difference & Pick<Entry, 'period' | 'quantity'> & Partial<Entry> & { note?: string };

/** What a subscription owes at `reckoning.at`, beyond what its ledgers say was billed. */
export async function duesOf(
  contract: Contract,
  billed: readonly Ledger[],
  reckoning: Reckoning,
): Promise<Dues> {
  const dues: Dues = { lines: [], ledgers: [] };
  if (reckoning.at < contract.startsAt) return dues;
  const horizon =
    reckoning.at < endOf(contract) ? billingPeriodAt(contract, reckoning.at).to : endOf(contract) + 1;
  const charges = new Map(
    chargesIn(contract, { from: reckoning.since, to: horizon }).map((charge) => [charge.id, charge]),
  );
  const ledgers = new Map([...charges].map(([id, charge]) => [id, emptyLedger(contract, charge)]));
  for (const ledger of billed) if (ledger.cycleEnd > reckoning.since) ledgers.set(ledger.id, ledger);

  for (const ledger of ledgers.values()) {
    if (reckoning.only?.has(ledger.id) === false || ledger.entries.some(({ isOpen }) => isOpen)) continue;
    const charge = charges.get(ledger.id);
    const postings =
      charge && charge.item.price.type !== 'FLAT'
        ? await usagePostings(contract, charge, ledger.entries, reckoning)
        : feePostings(contract, charge, ledger.entries, reckoning.at);
    if (postings.length === 0) continue;
    dues.lines.push(...postings.map((posting) => lineOf(ledger, charge, posting, reckoning.at)));
    dues.ledgers.push({ ...ledger, entries: [...ledger.entries, ...postings.map(entryOf)] });
  }
  return dues;
}

/** With no charge, a change has taken away all of what was billed. */
function feePostings(
  contract: Contract,
  charge: Charge | undefined,
  entries: readonly Entry[],
  at: Instant,
): Posting[] {
  const steps = stepsOf(charge?.parts ?? []);
  const latest = entries.at(-1);
  const changedAt = latest ? firstDifference(latest.steps, steps) : null;
  const from = changedAt ?? charge?.from ?? latest?.period.from ?? at;
  const dueAt =
    charge && !isInAdvance(charge.item.price) ? arrearsDate(contract, charge) : advanceDate(contract, from);
  if (dueAt > at) return [];

  const owed = charge ? detailsOf(rateFee(contract, charge)) : [];
  const to = Math.max(charge?.to ?? from, latest?.steps.at(-1)?.to ?? latest?.period.to ?? from);
  const isProrated = charge && charge.cycle.to !== FOREVER && to - from < charge.cycle.to - charge.cycle.from;
  return differencesOf(owed, entries).map((difference) => {
    const isCredit = netOf(difference).isNegative();
    const note = isCredit ? 'Unused time' : isProrated ? 'Part of the period' : undefined;
    return {
      ...difference,
      steps,
      note,
      quantity: '1',
      period: { from, to: isCredit ? to : (charge?.to ?? to) },
    };
  });
}

async function usagePostings(
  contract: Contract,
  charge: Charge,
  entries: readonly Entry[],
  { at, meters, awaitsUsage, progressiveThrough }: Reckoning,
): Promise<Posting[]> {
  const isPartial = arrearsDate(contract, charge) > at;
  const reached = Math.max(charge.from, ...entries.map(({ period }) => period.to));
  const through = isPartial ? (progressiveThrough ?? -Infinity) : charge.to;
  if (isPartial && (through < reached || !isProgressive(charge, meters))) return [];

  const to = Math.min(through, charge.to);
  const { quantity, rated } = await rateUsage(contract, charge, meters, through + 1);
  const owed = detailsOf(rated);
  const added = quantity.minus(sum(entries.map((entry) => entry.quantity))).toFixed();
  const differences = differencesOf(owed, entries);
  const isLate = entries.some((entry) => !entry.isPartial);
  const common = {
    isPartial,
    isOpen: awaitsUsage,
    period: { from: reached < to ? reached : charge.from, to },
  };

  if (isPartial) {
    const pieces = differences.filter((difference) => netOf(difference).isPositive());
    return pieces.map((piece) => ({ ...piece, ...common, quantity: added }));
  }
  // A period's closing line is shown even if it is free, and is what waits for late events.
  if (differences.length === 0 && !isLate)
    return [{ ...common, details: entries.length > 0 ? [] : owed, creditedInvoiceId: null, quantity: added }];
  return differences.map((difference, index) => ({
    ...difference,
    ...common,
    quantity: index === 0 ? added : '0',
    note: isLate ? 'Usage that arrived after its period was invoiced' : undefined,
  }));
}

/** The start of the billing period. */
function advanceDate(contract: Contract, from: Instant): Instant {
  return from >= endOf(contract) ? endOf(contract) : billingPeriodAt(contract, from).from;
}

/** The end of the billing period in which the charge ends. */
function arrearsDate(contract: Contract, { to }: Charge): Instant {
  return to === FOREVER ? FOREVER : billingPeriodAt(contract, to - 1).to;
}

function emptyLedger(contract: Contract, { id, cycle, item }: Charge): Ledger {
  return { id, subscriptionId: contract.id, cycleEnd: cycle.to, name: item.card.name, entries: [] };
}

function entryOf({ note: _note, ...posting }: Posting): Entry {
  return { invoiceId: null, steps: [], isPartial: false, isOpen: false, isDiscarded: false, ...posting };
}

function lineOf(ledger: Ledger, charge: Charge | undefined, posting: Posting, at: Instant): PricedLine {
  const { creditedInvoiceId } = posting;
  const card = charge?.item.card;
  return {
    source: ledger.id,
    subscriptionId: ledger.subscriptionId,
    name: ledger.name,
    description: posting.note ?? card?.description ?? null,
    featureKey: card?.featureKey ?? null,
    period: asPeriod(posting.period),
    quantity: posting.quantity,
    invoiceAt: at,
    details: posting.details,
    tax: card?.taxConfig ?? null,
    awaitsUsage: posting.isOpen ?? false,
    ...(creditedInvoiceId !== null && { credits: { invoiceId: creditedInvoiceId, source: ledger.id } }),
  };
}
