import { Field, Int } from 'type-graphql';
import type { DecimalText } from '../../money/decimal.js';
import { type Money, money } from '../../money/money.js';
import { doc, maybe, SharedType } from '../../subgraph/decorators.js';
import { DecimalScalar, DurationScalar, JsonScalar } from '../../subgraph/scalars.js';
import { MoneyType } from '../../subgraph/shared-types.js';
import type { Duration } from '../../time/duration.js';
import type { Metadata } from '../meters.js';
import type { CreditMode, ProRatingConfig } from '../plans.js';
import type { Discounts, PaymentTerm, Price, TierMode } from '../prices.js';
import type { EntitlementTemplate, TaxBehavior, TaxConfig } from '../rate-cards.js';
import {
  CreditModeEnum,
  EntitlementTypeEnum,
  PaymentTermEnum,
  PriceTypeEnum,
  TaxBehaviorEnum,
  TierModeEnum,
} from './enums.js';

@SharedType('PriceTier', 'One range of a tiered price. It starts above the tier before it.')
export class PriceTierObject {
  @Field(() => DecimalScalar, maybe('The highest quantity in the tier. Null for the last.'))
  upToAmount!: DecimalText | null;

  @Field(() => MoneyType, maybe('Charged once if the tier counts.'))
  flatPrice!: Money | null;

  @Field(() => MoneyType, maybe('Charged for each unit that the tier prices.'))
  unitPrice!: Money | null;
}

@SharedType('Price', 'What something costs. Fields that do not belong to its type are null.')
export class PriceObject {
  @Field(() => PriceTypeEnum, doc('The price model.'))
  type!: Price['type'];

  @Field(() => PaymentTermEnum, doc('When it is invoiced. Only a flat price can be in advance.'))
  paymentTerm!: PaymentTerm;

  @Field(() => MoneyType, maybe('The flat fee, or the price of one unit or one package.'))
  amount?: Money | null;

  @Field(() => TierModeEnum, maybe('Which tiers price a quantity.'))
  mode?: TierMode;

  @Field(() => [PriceTierObject], maybe('The tiers, lowest first.'))
  tiers?: PriceTierObject[];

  @Field(() => DecimalScalar, maybe('The units in one package.'))
  quantityPerPackage?: DecimalText;

  @Field(() => DecimalScalar, maybe('What the metered cost is multiplied by.'))
  multiplier?: DecimalText;

  @Field(() => MoneyType, maybe('The least that a period costs.'))
  minimumAmount?: Money | null;

  @Field(() => MoneyType, maybe('The most that a period costs.'))
  maximumAmount?: Money | null;
}

export function priceObjectOf(price: Price, currency: string): PriceObject {
  const inCurrency = (amount: DecimalText | null): Money | null =>
    amount === null ? null : money(amount, currency);
  if (price.type === 'FLAT') return { ...price, amount: inCurrency(price.amount) };
  let tiers: PriceObject['tiers'];
  return {
    ...price,
    paymentTerm: 'IN_ARREARS',
    amount: 'amount' in price ? inCurrency(price.amount) : null,
    // A plan may have half a million of them, so they are built only when asked for.
    get tiers(): PriceObject['tiers'] {
      if (price.type !== 'TIERED') return undefined;
      return (tiers ??= price.tiers.map((tier) => ({
        ...tier,
        flatPrice: inCurrency(tier.flatPrice),
        unitPrice: inCurrency(tier.unitPrice),
      })));
    },
    minimumAmount: inCurrency(price.minimumAmount),
    maximumAmount: inCurrency(price.maximumAmount),
  };
}

@SharedType('Discounts', 'Discounts on a price.')
export class DiscountsObject implements Discounts {
  @Field(() => DecimalScalar, maybe('The share that is taken off, from 0 to 100.'))
  percentage!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('Free units in each period.'))
  usage!: DecimalText | null;
}

@SharedType(
  'EntitlementTemplate',
  'What subscribers get of a feature. Fields that do not belong to its type are null.',
)
export class EntitlementTemplateObject {
  @Field(() => EntitlementTypeEnum, doc('The kind of access.'))
  type!: EntitlementTemplate['type'];

  @Field(() => JsonScalar, doc("The merchant's own notes, as an object of strings."))
  metadata!: Metadata;

  @Field(() => JsonScalar, maybe('The configuration of a static entitlement.'))
  config?: unknown;

  @Field(() => DecimalScalar, maybe('The allowance of each usage period.'))
  issueAfterReset?: DecimalText | null;

  @Field(() => Int, maybe('Where the allowance stands among grants. Lower numbers burn first.'))
  issueAfterResetPriority?: number;

  @Field(() => Boolean, maybe('Whether access goes on when the balance is spent.'))
  isSoftLimit?: boolean;

  @Field(() => Boolean, maybe('Whether overage is taken from the next period.'))
  preserveOverageAtReset?: boolean;

  @Field(
    () => DurationScalar,
    maybe("How often it resets. Null follows the card's cadence, else the plan's."),
  )
  usagePeriod?: Duration | null;

  @Field(() => DecimalScalar, maybe('The most items of a counted entitlement. Null is no limit.'))
  limit?: DecimalText | null;
}

@SharedType('TaxConfig', 'How something is taxed. The billing profile decides whatever is null.')
export class TaxConfigObject implements TaxConfig {
  @Field(() => TaxBehaviorEnum, maybe('Whether the price already holds the tax.'))
  behavior!: TaxBehavior | null;

  @Field(() => String, maybe("The merchant's own tax code."))
  code!: string | null;

  @Field(() => String, maybe('The code for Stripe Tax.'))
  stripeCode!: string | null;
}

@SharedType('ProRatingConfig', 'How partial periods are billed.')
export class ProRatingConfigObject implements ProRatingConfig {
  @Field(() => Boolean, doc('Whether flat fees are scaled to a partial period.'))
  enabled!: boolean;

  @Field(() => CreditModeEnum, doc('What an immediate change of plan gives back.'))
  creditMode!: CreditMode;
}
