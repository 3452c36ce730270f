import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import { periodAt } from '../../../../platform/time/duration.js';
import { EARLIEST_INSTANT, type Instant } from '../../../../platform/time/instant.js';
import type { Bucket } from './buckets.js';
import type { Track } from './periods.js';
import type { Position, Step } from './schedule.js';
import { isAfter } from './timeline.js';

/** The balances of an entitlement. As a checkpoint, it holds all that happened at `at` except the usage after its turn. */
export interface Balances extends Position {
  /** What is left of each live allowance and grant. A grant that is spent for good drops out. */
  remaining: Record<string, DecimalText>;
  /** These four are of the running usage period. */
  usage: DecimalText;
  overage: DecimalText;
  burnt: DecimalText;
  /** What was used of allowances that have ended, and that no successor has taken over yet. */
  carried: DecimalText;
  /**
   * The same by the end of those allowances' own period, if there is any. It outlives the resets of a plan
   * with shorter periods, so a detour through one refills nothing.
   */
  setAside?: Record<Instant, DecimalText>;
  /**
   * Set once an allowance whose overage is billed has been replaced in the usage period. What its successors
   * add is paid for only from then on, so it pays off earlier overage only for that share of the period.
   */
  replaced?: {
    allowance: DecimalText;
    /** The part of `overage` that only a grant can pay off. */ owed: DecimalText;
  };
  /** How the other tracks' periods stood when they were parked. */
  parkedUsage?: Partial<Record<Track, PeriodUsage>>;
}

export type PeriodUsage = Pick<Balances, 'usage' | 'overage' | 'burnt' | 'carried' | 'replaced'>;

export const NO_BALANCES: Balances = {
  at: EARLIEST_INSTANT - 1,
  periodStart: null,
  interruptedPeriodStart: null,
  anchor: null,
  remaining: {},
  usage: '0',
  overage: '0',
  burnt: '0',
  carried: '0',
};

/** Moves balances forward, by usage and by steps in turn. */
export class BurnDown {
  private position: Position;
  private readonly remaining: Map<string, Decimal>;
  private usage: Decimal;
  private overage: Decimal;
  private burnt: Decimal;
  private carried: Decimal;
  private setAside: Balances['setAside'];
  private replaced: Balances['replaced'];
  private parkedUsage: Balances['parkedUsage'];

  /** `buckets` are in burn order. Limits, unlike stocks, are never used up. */
  constructor(
    private readonly buckets: readonly Bucket[],
    private readonly areLimits: boolean,
    start: Balances,
  ) {
    this.position = start;
    this.remaining = new Map(Object.entries(start.remaining).map(([id, left]) => [id, new Decimal(left)]));
    this.usage = new Decimal(start.usage);
    this.overage = new Decimal(start.overage);
    this.burnt = new Decimal(start.burnt);
    this.carried = new Decimal(start.carried);
    this.setAside = start.setAside;
    this.replaced = start.replaced;
    this.parkedUsage = start.parkedUsage;
  }

  balances(): Balances {
    const { at, turn, periodStart, interruptedPeriodStart, anchor, track, parkedPeriods } = this.position;
    return {
      at,
      turn,
      periodStart,
      interruptedPeriodStart,
      anchor,
      track,
      parkedPeriods,
      remaining: Object.fromEntries([...this.remaining].map(([id, left]) => [id, left.toFixed()])),
      usage: this.usage.toFixed(),
      overage: this.overage.toFixed(),
      burnt: this.burnt.toFixed(),
      carried: this.carried.toFixed(),
      setAside: this.setAside,
      replaced: this.replaced,
      parkedUsage: this.parkedUsage,
    };
  }

  /** Takes in the usage since the last step. A negative quantity is a correction, and gives back. */
  use(quantity: Decimal, sparesPacks = false): void {
    this.usage = this.usage.plus(quantity);
    if (this.areLimits) this.applyLimits();
    else if (sparesPacks) this.burn(quantity.clamp(ZERO, this.leftBeforePacks()));
    else if (quantity.isNegative()) this.giveBack(quantity.negated());
    else this.burn(quantity);
  }

  take(step: Step): void {
    const previous = this.position;
    this.position = step;
    this.dropEnded(previous);
    if (step.track !== previous.track) this.changeTrack(previous.track ?? 'MAIN', step.track ?? 'MAIN');
    if (step.reset?.forgetsAll) this.setAside = undefined;
    if (step.reset) this.reset(step.reset.preserveOverage);
    for (const bucket of this.buckets) {
      if (!this.isLive(bucket)) continue;
      const { recurrence } = bucket;
      if (isAfter(bucket.from, previous)) this.open(bucket);
      else if (recurrence && periodAt(recurrence.anchor, recurrence.interval, step.at).from > previous.at)
        this.remaining.set(bucket.id, bucket.amount);
    }
    if (this.areLimits) return this.applyLimits();
    this.burn(ZERO);
    this.dropSpent();
  }

  private isLive({ from, to }: Bucket): boolean {
    return !isAfter(from, this.position) && isAfter(to, this.position);
  }

  private held(): [Bucket, Decimal][] {
    return this.buckets.flatMap((bucket): [Bucket, Decimal][] => {
      const left = this.remaining.get(bucket.id);
      return left ? [[bucket, left]] : [];
    });
  }

  private leftBeforePacks(): Decimal {
    let total = ZERO;
    for (const [{ isPack }, left] of this.held()) {
      if (isPack) break;
      total = total.plus(left);
    }
    return total;
  }

  private dropEnded(previous: Position): void {
    for (const [bucket, left] of this.held()) {
      if (this.isLive(bucket)) continue;
      this.remaining.delete(bucket.id);
      if (!bucket.carriesOver) continue;
      const used = bucket.amount.minus(left);
      this.carried = this.carried.plus(used);
      this.addAside(periodEndOf(bucket, previous), used);
      if (bucket.billsOverage && !this.areLimits)
        this.replaced ??= { allowance: bucket.amount.toFixed(), owed: '0' };
    }
  }

  private changeTrack(from: Track, to: Track): void {
    const { usage, overage, burnt, carried, replaced } = this.balances();
    const { [to]: resumed = NO_BALANCES, ...others } = this.parkedUsage ?? {};
    this.parkedUsage = { ...others, [from]: { usage, overage, burnt, carried, replaced } };
    this.usage = new Decimal(resumed.usage);
    this.overage = new Decimal(resumed.overage);
    this.burnt = new Decimal(resumed.burnt);
    this.carried = new Decimal(resumed.carried);
    this.replaced = resumed.replaced;
  }

  private dropSpent(): void {
    for (const [{ id, recurrence, minRollover }, left] of this.held())
      if (left.isZero() && !recurrence && minRollover.isZero()) this.remaining.delete(id);
  }

  private reset(preserveOverage: boolean): void {
    const kept = preserveOverage ? this.overage : ZERO;
    this.usage = this.overage = this.burnt = this.carried = ZERO;
    this.replaced = undefined;
    for (const [{ id, minRollover, maxRollover }, left] of this.held())
      this.remaining.set(id, Decimal.min(maxRollover, Decimal.max(minRollover, left)));
    this.burn(kept);
  }

  private open(bucket: Bucket): void {
    const { id, amount, carriesOver } = bucket;
    const periodEnd = periodEndOf(bucket, this.position);
    const used = Decimal.max(this.carried, this.setAside?.[periodEnd] ?? ZERO);
    const takenOver = carriesOver ? Decimal.min(amount, used) : ZERO;
    this.carried = Decimal.max(ZERO, this.carried.minus(takenOver));
    this.addAside(periodEnd, takenOver.negated());
    this.remaining.set(id, amount.minus(takenOver));
    if (this.replaced && bucket.ownPeriod) {
      const { allowance } = this.replaced;
      const { at, periodStart } = this.position;
      const shareLeft = new Decimal(periodEnd - at).dividedBy(periodEnd - (periodStart ?? at));
      const paidFor = amount.minus(allowance).times(shareLeft).floor().plus(allowance);
      const owed = this.overage.minus(Decimal.max(ZERO, paidFor.minus(takenOver)));
      this.replaced = { allowance, owed: Decimal.max(ZERO, owed).toFixed() };
    }
  }

  private addAside(periodEnd: Instant, used: Decimal): void {
    const total = used.plus(this.setAside?.[periodEnd] ?? ZERO).toFixed();
    const live = Object.entries({ ...this.setAside, [periodEnd]: total }).filter(
      ([end, amount]) => Number(end) > this.position.at && new Decimal(amount).gt(0),
    );
    this.setAside = live.length > 0 ? Object.fromEntries(live) : undefined;
  }

  /** Pays off the overage too. */
  private burn(quantity: Decimal): void {
    this.overage = this.overage.plus(quantity);
    for (const [{ id, ownPeriod }, left] of this.held()) {
      if (this.overage.isZero()) return;
      const payable = this.replaced && ownPeriod ? this.overage.minus(this.replaced.owed) : this.overage;
      const share = Decimal.min(left, payable);
      this.draw(id, left, share);
      this.lowerOverage(share);
    }
  }

  private lowerOverage(by: Decimal): void {
    this.overage = this.overage.minus(by);
    if (this.replaced && this.overage.lt(this.replaced.owed))
      this.replaced = { ...this.replaced, owed: this.overage.toFixed() };
  }

  private giveBack(quantity: Decimal): void {
    const forgiven = Decimal.min(quantity, this.overage);
    this.lowerOverage(forgiven);
    let rest = Decimal.min(quantity.minus(forgiven), this.burnt);
    for (const [{ id, amount }, left] of this.held().reverse()) {
      const share = Decimal.min(rest, Decimal.max(ZERO, amount.minus(left)));
      this.draw(id, left, share.negated());
      rest = rest.minus(share);
    }
  }

  private applyLimits(): void {
    for (const [{ id, amount }] of this.held()) this.remaining.set(id, amount);
    this.overage = this.burnt = ZERO;
    this.burn(Decimal.max(ZERO, this.usage));
  }

  private draw(id: string, left: Decimal, share: Decimal): void {
    if (share.isZero()) return;
    this.remaining.set(id, left.minus(share));
    this.burnt = this.burnt.plus(share);
  }
}

/** A bucket with no period of its own is over at once. */
function periodEndOf({ ownPeriod }: Bucket, { at, anchor }: Position): Instant {
  return ownPeriod ? periodAt(anchor ?? ownPeriod.anchor, ownPeriod.interval, at).to : at;
}
