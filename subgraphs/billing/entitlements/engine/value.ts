import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import { type Balances, NO_BALANCES } from './ledger.js';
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
  const common = { type, sources, remaining, config: configOf(sources) };
  if (type !== 'METERED') return { ...common, ...UNMETERED, hasAccess: type !== null };

  const reported = sources.flatMap(({ terms }) => (terms.type === 'REPORTED' ? [terms] : []));
  const balance = totalOf(remaining).plus(sum(reported.map((terms) => Decimal.max(ZERO, terms.balance))));
  const reportedUsage = sum(reported.map((terms) => terms.usage));
  const reportedOverage = sum(reported.map((terms) => Decimal.min(ZERO, terms.balance))).abs();
  const isSoftLimit = sources.some(({ terms }) =>
    terms.type === 'METERED' ? terms.isSoftLimit : terms.type !== 'REPORTED',
  );
  return {
    ...common,
    isSoftLimit,
    hasAccess: isSoftLimit || balance.greaterThan(ZERO),
    balance: balance.toFixed(),
    usage: reportedUsage.plus(usage).toFixed(),
    overage: reportedOverage.plus(overage).toFixed(),
    totalAvailable: sum([balance, burnt, reportedUsage]).minus(reportedOverage).toFixed(),
    currentUsagePeriod:
      periodStart === null ? null : { from: periodStart, to: nextReset(timeline, balances) },
  };
}

const UNMETERED = {
  balance: null,
  usage: null,
  overage: null,
  totalAvailable: null,
  currentUsagePeriod: null,
  isSoftLimit: null,
};

/** One that was set by hand overrides the others. Failing that, the newest wins. */
function configOf(sources: readonly Source[]): unknown {
  const configured = sources.filter(({ terms }) => terms.type === 'STATIC');
  const terms = (configured.findLast(({ kind }) => kind === 'MANUAL') ?? configured.at(-1))?.terms;
  return terms?.type === 'STATIC' ? terms.config : null;
}
