import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { CreditCost } from '../../usage/credit-pools/costs.js';
import type { Spend } from '../../usage/spend.js';
import { memberValue, poolPays } from '../engine/member-value.js';
import type { EntitlementValue } from '../engine/value.js';
import type { Purse } from './purse.js';

export interface Payer {
  purse: Purse;
  /** Null for the feature's own purse. */
  creditCost: CreditCost | null;
}

/** In the payer's units. */
export function priceOf(amount: Decimal | DecimalText, { creditCost }: Payer): Decimal {
  return creditCost ? new Decimal(amount).times(creditCost.cost) : new Decimal(amount);
}

/** What a customer may spend of one feature, in that feature's units, whichever purse pays for it. */
export class Account {
  private readonly own: Payer;
  private readonly spent = new Map<Payer, Decimal>();

  constructor(
    own: Purse,
    private readonly pool: Payer | null,
    /** The feature's own subscription has lapsed but is still invoiced, so it must not count what the pool pays for. */
    readonly isOwnLapsed: boolean,
  ) {
    this.own = { purse: own, creditCost: null };
  }

  get at(): Instant {
    return Math.max(this.own.purse.at, this.pool?.purse.at ?? -Infinity);
  }

  value(): EntitlementValue {
    const { value, row } = this.own.purse;
    const { pool } = this;
    return pool?.creditCost && poolPays(value, pool.purse.value)
      ? memberValue(pool.purse.value, row.featureKey, pool.creditCost)
      : value;
  }

  /** The first that covers all of the amount, if either does. */
  payerOf(amount: Decimal | DecimalText): Payer | null {
    return [this.own, this.pool].find((payer) => payer?.purse.covers(priceOf(amount, payer))) ?? null;
  }

  spend(payer: Payer, amount: DecimalText): void {
    const { own } = this;
    this.spent.set(payer, new Decimal(amount).plus(this.spent.get(payer) ?? 0));
    if (payer !== own)
      payer.purse.spend(priceOf(amount, payer), { featureKey: own.purse.row.featureKey, amount });
    if (payer === own || (own.purse.keepsBalance && !this.isOwnLapsed)) own.purse.spend(new Decimal(amount));
  }

  unwritten(): Spend[] {
    const { customerKey, featureKey } = this.own.purse.row;
    return Array.from(this.spent, ([{ purse, creditCost }, amount]) => ({
      customerKey,
      featureKey,
      amount: amount.toFixed(),
      at: purse.at,
      creditCost,
      isPoolOnly: this.isOwnLapsed,
    }));
  }
}
