import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../../../../platform/collections.js';
import type { Price } from '../../../../platform/pricing/prices.js';
import { sha256 } from '../../../../platform/text.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { clipped, type Contract, endOf, FOREVER, hasLength, type Span } from './contract.js';
import { type Item, itemsOf } from './items.js';
import { billingPeriodAt } from './periods.js';

export type PricedItem = Item & { price: Price };

/** What one priced item costs in one period of its own cadence. Add-ons vary it, but do not split it. */
export interface Charge extends Span {
  /** It stays the same when the charge is shortened, lengthened or varied. */
  id: string;
  contract: Contract;
  /** Its first part, which differs from the others only in a flat amount or in free units. */
  item: PricedItem;
  /** The unclipped period. That of a one-time fee never ends. */
  cycle: Span;
  parts: PricedItem[];
  /** The parts that it would have if the subscription went on. */
  uncutParts: PricedItem[];
}

/** Consecutive items that are billed as one. */
interface Run extends Span {
  first: PricedItem;
  items: PricedItem[];
}

const knownRuns = new WeakMap<Contract, readonly Run[]>();

/** The charges whose cycle ends after `window.from` and that start before `window.to`. */
export function chargesIn(contract: Contract, window: Span): Charge[] {
  const life = { from: contract.startsAt, to: endOf(contract) };
  return getOrCreate(knownRuns, contract, () => runsOf(contract)).flatMap((run) =>
    cyclesOf(contract, run, window).flatMap((cycle): Charge[] => {
      const uncutParts = run.items.map((item) => clipped(item, cycle)).filter(hasLength);
      const [item] = uncutParts;
      // A fee that was paid for a period which ended as it began may still be partly kept.
      const isKept = item?.from === life.to && contract.keptShare != null && isInAdvance(item.price);
      const parts = uncutParts.map((part) => clipped(part, life)).filter(hasLength);
      if (!item || (parts.length === 0 && !isKept)) return [];
      const identity = [item.phase.key, item.card.key, item.revision, item.from];
      const id = `${contract.id}:${sha256(JSON.stringify(identity)).slice(0, 24)}`;
      return [
        { id, contract, item, cycle, parts, uncutParts, from: item.from, to: parts.at(-1)?.to ?? item.from },
      ];
    }),
  );
}

export function isInAdvance(price: Price): boolean {
  return price.type === 'FLAT' && price.paymentTerm === 'IN_ADVANCE';
}

/** When a charge that is billed in arrears falls due: at the end of the billing period in which it ends. */
export function arrearsDate({ contract, to }: Charge): Instant {
  return to === FOREVER ? FOREVER : billingPeriodAt(contract, to - 1).to;
}

function runsOf(contract: Contract): Run[] {
  const runs: Run[] = [];
  for (const item of itemsOf(contract)) {
    if (item.card.price === null) continue;
    const priced = { price: item.card.price, ...item };
    const run = runs.at(-1);
    if (run?.to === item.from && isDeepStrictEqual(fixedTermsOf(run.first), fixedTermsOf(priced))) {
      run.items.push(priced);
      run.to = item.to;
    } else runs.push({ from: item.from, to: item.to, first: priced, items: [priced] });
  }
  return runs;
}

function fixedTermsOf({ phase, revision, card, price }: PricedItem): unknown[] {
  const model = price.type === 'FLAT' ? price.paymentTerm : price;
  return [
    phase.key,
    card.key,
    revision,
    card.billingCadence,
    card.discounts.percentage,
    model,
    card.billsOverageOnly,
  ];
}

function cyclesOf({ anchor }: Contract, run: Run, window: Span): Span[] {
  const cadence = run.first.card.billingCadence;
  if (run.from >= window.to) return [];
  if (cadence === null) return [{ from: run.from, to: FOREVER }];
  const cycles: Span[] = [];
  const last = Math.min(run.to, window.to);
  let cycle = periodAt(anchor, cadence, Math.max(run.from, window.from));
  for (; cycle.from < last; cycle = periodAt(anchor, cadence, cycle.to)) cycles.push(cycle);
  return cycles;
}
