import { isPresent } from '../../../../platform/collections.js';
import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { CreditCost } from '../../usage/credit-pools/costs.js';
import { type Balances, NO_BALANCES } from './burn-down.js';
import { oldestFirst } from './periods.js';
import { nextReset } from './schedule.js';
import { isLive, type Source, type Timeline } from './timeline.js';

export type EntitlementType = 'BOOLEAN' | 'STATIC' | 'METERED' | 'COUNTED';

/** What a customer may do with a feature at one instant. The quantities are null unless it is metered or counted. */
export interface EntitlementValue {
  type: EntitlementType | null;
  hasAccess: boolean;
  /** What is left beside `reserved`. */
  balance: DecimalText | null;
  reserved: DecimalText | null;
  usage: DecimalText | null;
  overage: DecimalText | null;
  /** The balance, what is reserved, and what has been burnt in this usage period. */
  totalAvailable: DecimalText | null;
  currentUsagePeriod: Period | null;
  /** Whether access goes on when the balance is spent. */
  isSoftLimit: boolean | null;
  config: unknown;
  /** The live ones, oldest first. */
  sources: Source[];
  /** What is left of each allowance and grant that Tollgraph burns itself. */
  remaining: Balances['remaining'];
  /** For a credit pool, what each feature that it pays for has used in this usage period, in its own units. */
  memberUsage: ReadonlyMap<string, DecimalText> | undefined;
  /** Set where this is a credit pool's value, in the units of a feature that it pays for. */
  creditCost: CreditCost | null;
}

/** What takes from an entitlement without being usage. */
export interface Claims {
  holds: { amount: DecimalText } | null;
  itemCount: number | null;
}

const NO_CLAIMS: Claims = { holds: null, itemCount: null };
const TYPES_BY_PRECEDENCE = ['METERED', 'COUNTED', 'STATIC', 'BOOLEAN'] as const;

export function typeOfSource({ terms }: Source): EntitlementType {
  return terms.type === 'REPORTED' ? 'METERED' : terms.type;
}

export function totalOf(remaining: Balances['remaining']): Decimal {
  return sum(Object.values(remaining));
}

/** The balance if every hold were freed. */
export function balanceBeforeHolds({ balance, reserved, remaining }: EntitlementValue): DecimalText | null {
  return balance && reserved ? Decimal.min(reserved, totalOf(remaining)).plus(balance).toFixed() : balance;
}

/** `balances` must have been brought up to `at`. */
export function valueAt(
  timeline: Timeline,
  balances: Balances,
  at: Instant,
  { holds, itemCount } = NO_CLAIMS,
): EntitlementValue {
  const sources = timeline.sources.filter((source) => isLive(source, at)).sort(oldestFirst);
  const types = sources.map(typeOfSource);
  const type = TYPES_BY_PRECEDENCE.find((each) => types.includes(each)) ?? null;
  const { periodStart, remaining, usage, overage, burnt } =
    balances.periodStart === null ? NO_BALANCES : balances;
  // Filled in step by step, because spreading objects is slow on so hot a path.
  const value: EntitlementValue = {
    type,
    hasAccess: type !== null,
    balance: null,
    reserved: null,
    usage: null,
    overage: null,
    totalAvailable: null,
    currentUsagePeriod: null,
    isSoftLimit: null,
    config: configOf(sources),
    sources,
    remaining,
    memberUsage: undefined,
    creditCost: null,
  };
  if (type === 'COUNTED') return withCount(value, itemCount ?? 0);
  if (type !== 'METERED') return value;

  let [balance, used, over] = [totalOf(remaining), new Decimal(usage), new Decimal(overage)];
  let total = balance.plus(burnt);
  if (holds) balance = Decimal.max(ZERO, balance.minus(holds.amount));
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
  value.reserved = holds?.amount ?? '0';
  value.usage = used.toFixed();
  value.overage = over.toFixed();
  value.totalAvailable = total.toFixed();
  if (periodStart !== null)
    value.currentUsagePeriod = { from: periodStart, to: nextReset(timeline, balances) };
  return value;
}

/** Limits add up. A source that sets none lifts them, as it makes a metered entitlement's limit soft. */
function withCount(value: EntitlementValue, itemCount: number): EntitlementValue {
  const limits = value.sources.map(({ terms }) => (terms.type === 'COUNTED' ? terms.limit : null));
  value.usage = String(itemCount);
  value.overage = '0';
  value.isSoftLimit = !limits.every(isPresent);
  if (!limits.every(isPresent)) return value;
  const limit = sum(limits);
  const free = limit.minus(itemCount);
  value.hasAccess = free.greaterThan(ZERO);
  value.balance = Decimal.max(ZERO, free).toFixed();
  value.overage = free.isNegative() ? free.negated().toFixed() : '0';
  value.totalAvailable = limit.toFixed();
  return value;
}

/** One that was set by hand overrides the others. Failing that, the newest wins. */
function configOf(sources: readonly Source[]): unknown {
  const configured = sources.filter(({ terms }) => terms.type === 'STATIC');
  const terms = (configured.findLast(({ kind }) => kind === 'MANUAL') ?? configured.at(-1))?.terms;
  return terms?.type === 'STATIC' ? terms.config : null;
}
