import { Field, InputType } from 'type-graphql';
import type { DecimalText } from '../../money/decimal.js';
import { doc, maybe } from '../../subgraph/decorators.js';
import { DecimalScalar } from '../../subgraph/scalars.js';
import type { PaymentTerm, Price, TierMode } from '../prices.js';
import { PaymentTermEnum, PriceTypeEnum, TierModeEnum } from './enums.js';

@InputType(doc('One range of a tiered price. It needs a flat price, a unit price or both.'))
export class PriceTierInput {
  @Field(() => DecimalScalar, maybe('The highest quantity in the tier. Exactly one tier has none.'))
  upToAmount?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('Charged once if the tier counts.'))
  flatPrice?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('Charged for each unit that the tier prices.'))
  unitPrice?: DecimalText | null;
}

@InputType(doc('A price, in major units. Give only the fields of its type.'))
export class PriceInput {
  @Field(() => PriceTypeEnum, doc('The price model.'))
  type!: Price['type'];

  @Field(() => DecimalScalar, maybe('FLAT: the fee. UNIT: for one unit. PACKAGE: for one package.'))
  amount?: DecimalText | null;

  @Field(() => PaymentTermEnum, maybe('FLAT: in advance by default. Other prices are billed in arrears.'))
  paymentTerm?: PaymentTerm | null;

  @Field(() => TierModeEnum, maybe('TIERED: which tiers price a quantity.'))
  mode?: TierMode | null;

  @Field(() => [PriceTierInput], maybe('TIERED: the tiers, in any order.'))
  tiers?: PriceTierInput[] | null;

  @Field(() => DecimalScalar, maybe('PACKAGE: the units in one package.'))
  quantityPerPackage?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('DYNAMIC: what the metered cost is multiplied by. 1 by default.'))
  multiplier?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('All but FLAT: the least that a period costs.'))
  minimumAmount?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('All but FLAT: the most that a period costs.'))
  maximumAmount?: DecimalText | null;
}

@InputType(doc('Discounts on a price.'))
export class DiscountsInput {
  @Field(() => DecimalScalar, maybe('The share that is taken off, from 0 to 100.'))
  percentage?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('Free units in each period. Not for a flat price.'))
  usage?: DecimalText | null;
}
