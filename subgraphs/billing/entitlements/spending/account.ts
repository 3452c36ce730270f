import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { CreditCost } from '../../usage/credit-pools/costs.js';
import type { Spend } from '../../usage/spend.js';
import { memberValue, poolPays } from '../engine/member-value.js';
import type { EntitlementValue } from '../engine/value.js';
import type { Purse } from './purse.js';

interface Payer {
  purse: Purse;
  /** Null for the feature's own purse. */
  creditCost: CreditCost | null;
}

/** What a customer may spend of one feature, in that feature's units, whichever purse pays for it. */
export class Account {
  private readonly own: Payer;
  private readonly spent = new Map<Payer, Decimal>();

  constructor(
    own: Purse,
    private readonly pool: Payer | null,
  ) {
    this.own = { purse: own, creditCost: null };
  }

  get payer(): Payer {
    const { own, pool } = this;
    return pool && poolPays(own.purse.value, pool.purse.value) ? pool : own;
  }

  value(): EntitlementValue {
    const { purse, creditCost } = this.payer;
    return creditCost ? memberValue(purse.value, this.own.purse.row.featureKey, creditCost) : purse.value;
  }

  /** In the payer's units. */
  priceOf(amount: Decimal | DecimalText): Decimal {
    const { creditCost } = this.payer;
    return creditCost ? new Decimal(amount).times(creditCost.cost) : new Decimal(amount);
  }

  covers(amount: Decimal | DecimalText): boolean {
    return this.payer.purse.covers(this.priceOf(amount));
  }

  /** It is the feature's own usage too, whoever pays. */
  spend(amount: DecimalText): void {
    const { own, payer } = this;
    this.spent.set(payer, new Decimal(amount).plus(this.spent.get(payer) ?? 0));
    if (payer !== own)
      payer.purse.spend(this.priceOf(amount), { featureKey: own.purse.row.featureKey, amount });
    if (payer === own || own.purse.keepsBalance) own.purse.spend(new Decimal(amount));
  }

  unwritten(): Spend[] {
    const { customerKey, featureKey } = this.own.purse.row;
    return Array.from(this.spent, ([{ purse, creditCost }, amount]) => ({
      customerKey,
      featureKey,
      amount: amount.toFixed(),
      at: purse.at,
      creditCost,
    }));
  }
}
