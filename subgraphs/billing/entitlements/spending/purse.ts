import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Balances } from '../engine/burn-down.js';
import { type EntitlementValue, totalOf, valueAt } from '../engine/value.js';
import type { Evaluation } from '../evaluate.js';
import { withHold, withoutHold } from '../reservations/holds.js';
import type { ReservationRow } from '../reservations/tables.js';
import type { EntitlementRow, Holds } from '../tables.js';

/** One entitlement's balance as a batch changes it. Its amounts are in the entitlement's own units. */
export class Purse {
  readonly row: EntitlementRow;
  readonly at: Instant;
  value: EntitlementValue;
  holds: Holds | null;
  itemCount: number | null;
  isChanged = false;
  private spent = ZERO;
  private balances: Balances;

  constructor(private readonly evaluation: Evaluation) {
    this.row = evaluation.row;
    this.at = evaluation.at;
    this.value = evaluation.value;
    this.holds = evaluation.row.holds;
    this.itemCount = evaluation.row.itemCount;
    this.balances = evaluation.last.closing;
  }

  /** Whether its row has to hear of usage. */
  get keepsBalance(): boolean {
    return this.row.meterSlug !== null;
  }

  /** A balance that a provider keeps can't be spent here. */
  covers(amount: Decimal): boolean {
    const { type, isSoftLimit, remaining } = this.value;
    if (type !== 'METERED') return type !== null;
    return isSoftLimit === true || totalOf(remaining).gte(amount.plus(this.holds?.amount ?? ZERO));
  }

  /** A credit pool also hears what it has paid for. */
  spend(amount: Decimal, member?: { featureKey: string; amount: DecimalText }): void {
    this.spent = this.spent.plus(amount);
    this.balances = this.evaluation.balancesAfter(this.spent);
    this.restate();
    if (!member) return;
    const { memberUsage } = this.value;
    const usage = new Decimal(member.amount).plus(memberUsage?.get(member.featureKey) ?? ZERO);
    this.value.memberUsage = new Map(memberUsage).set(member.featureKey, usage.toFixed());
  }

  hold(reservation: ReservationRow): void {
    this.holds = withHold(this.holds, reservation);
    this.restate();
  }

  /** One that has expired is no longer among the holds, but its expiry may not have been announced. */
  free(reservation: ReservationRow): void {
    if ((reservation.heldUntil ?? -Infinity) > this.at) this.holds = withoutHold(this.holds, reservation);
    this.restate();
  }

  count(change: number): void {
    this.itemCount = (this.itemCount ?? 0) + change;
    this.restate();
  }

  private restate(): void {
    const { memberUsage } = this.value;
    this.value = valueAt(this.row.timeline, this.balances, this.at, this);
    this.value.memberUsage = memberUsage;
    this.isChanged = true;
  }
}
