import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import { type Balances, NO_BALANCES } from './burn-down.js';
import { oldestFirst } from './periods.js';
import { nextReset } from './schedule.js';
import { isLive, type Source, type Timeline } from './timeline.js';

export type EntitlementType = 'BOOLEAN' | 'STATIC' | 'METERED';

/** What a customer may do with a feature at one instant. The quantities are null unless it is metered. */
export interface EntitlementValue {
  type: EntitlementType | null;
  hasAccess: boolean;
  balance: DecimalText | null;
  usage: DecimalText | null;
  overage: DecimalText | null;
  /** The balance and what has been burnt in this usage period. */
  totalAvailable: DecimalText | null;
  currentUsagePeriod: Period | null;
  /** Whether access goes on when the balance is spent. */
  isSoftLimit: boolean | null;
  config: unknown;
  /** The live ones, oldest first. */
  sources: Source[];
  /** What is left of each allowance and grant that Tollgraph burns itself. */
  remaining: Balances['remaining'];
}

export function typeOfSource({ terms }: Source): EntitlementType {
  return terms.type === 'REPORTED' ? 'METERED' : terms.type;
}

export function totalOf(remaining: Balances['remaining']): Decimal {
  return sum(Object.values(remaining));
}

/** `balances` must have been brought up to `at`. */
export function valueAt(timeline: Timeline, balances: Balances, at: Instant): EntitlementValue {
  const sources = timeline.sources.filter((source) => isLive(source, at)).sort(oldestFirst);
  const types = sources.map(typeOfSource);
  const type = (['METERED', 'STATIC', 'BOOLEAN'] as const).find((each) => types.includes(each)) ?? null;
  const { periodStart, remaining, usage, overage, burnt } =
    balances.periodStart === null ? NO_BALANCES : balances;
  // Filled in step by step, because spreading objects is slow on so hot a path.
  const value: EntitlementValue = {
    type,
    hasAccess: type !== null,
    balance: null,
    usage: null,
    overage: null,
    totalAvailable: null,
    currentUsagePeriod: null,
    isSoftLimit: null,
    config: configOf(sources),
    sources,
    remaining,
  };
  if (type !== 'METERED') return value;

  let [balance, used, over] = [totalOf(remaining), new Decimal(usage), new Decimal(overage)];
  let total = balance.plus(burnt);
  for (const { terms } of sources) {
    if (terms.type !== 'REPORTED') continue;
    balance = balance.plus(Decimal.max(ZERO, terms.balance));
    used = used.plus(terms.usage);
    over = over.minus(Decimal.min(ZERO, terms.balance));
    total = total.plus(terms.balance).plus(terms.usage);
  }
  value.isSoftLimit = sources.some(({ terms }) =>
    terms.type === 'METERED' ? terms.isSoftLimit : terms.type !== 'REPORTED',
  );
  value.hasAccess = value.isSoftLimit || balance.greaterThan(ZERO);
  value.balance = balance.toFixed();
  value.usage = used.toFixed();
  value.overage = over.toFixed();
  value.totalAvailable = total.toFixed();
  if (periodStart !== null)
    value.currentUsagePeriod = { from: periodStart, to: nextReset(timeline, balances) };
  return value;
}

/** One that was set by hand overrides the others. Failing that, the newest wins. */
function configOf(sources: readonly Source[]): unknown {
  const configured = sources.filter(({ terms }) => terms.type === 'STATIC');
  const terms = (configured.findLast(({ kind }) => kind === 'MANUAL') ?? configured.at(-1))?.terms;
  return terms?.type === 'STATIC' ? terms.config : null;
}
