import { Field, ObjectType } from 'type-graphql';
import { getOrCreate } from '../../../platform/collections.js';
import { RateCardTypeEnum } from '../../../platform/pricing/graphql/enums.js';
import {
  DiscountsObject,
  EntitlementTemplateObject,
  PriceObject,
  priceObjectOf,
  TaxConfigObject,
} from '../../../platform/pricing/graphql/types.js';
import type { RateCard as RateCardData, RateCardType } from '../../../platform/pricing/rate-cards.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DurationScalar } from '../../../platform/subgraph/scalars.js';
import type { Duration } from '../../../platform/time/duration.js';
import { DescribedType } from '../base-types.js';

@ObjectType(doc('One thing that a plan or add-on charges for, grants, or both.'))
export class RateCard extends DescribedType {
  @Field(() => String, doc("Unique in its phase or add-on. A card with a feature has the feature's key."))
  key!: string;

  @Field(() => RateCardTypeEnum, doc('Which prices it may have.'))
  type!: RateCardType;

  @Field(() => DurationScalar, maybe('How often it is billed. Null is once.'))
  billingCadence!: Duration | null;

  @Field(() => PriceObject, maybe('What it costs. Null is free.'))
  price!: PriceObject | null;

  @Field(() => DiscountsObject, doc('Discounts on the price.'))
  discounts!: DiscountsObject;

  @Field(() => EntitlementTemplateObject, maybe('What subscribers get of the feature.'))
  entitlementTemplate!: EntitlementTemplateObject | null;

  @Field(() => TaxConfigObject, maybe('How it is taxed, where that differs from the billing profile.'))
  taxConfig!: TaxConfigObject | null;

  @Field(() => Boolean, doc('Whether its price is only for the usage that no allowance or grant covered.'))
  billsOverageOnly!: boolean;

  @Field(() => Boolean, doc('Whether its flat price, free units, allowance or limit is for each seat.'))
  perSeat!: boolean;

  featureKey!: string | null;
}

export function rateCardOf(card: RateCardData, currency: string): RateCard {
  return {
    ...card,
    billsOverageOnly: card.billsOverageOnly ?? false,
    perSeat: card.perSeat ?? false,
    price: card.price && priceObjectOf(card.price, currency),
  };
}

const cardViews = new WeakMap<object, RateCard[]>();

/** The cards of a phase or add-on, made once for as long as that is kept. */
export function rateCardsOf(holder: { rateCards: readonly RateCardData[] }, currency: string): RateCard[] {
  return getOrCreate(cardViews, holder, () => holder.rateCards.map((card) => rateCardOf(card, currency)));
}
