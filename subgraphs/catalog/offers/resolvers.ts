import { Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import type { Problem } from '../../../platform/errors.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { UserErrorType } from '../../../platform/subgraph/shared-types.js';
import { catalogReader } from '../access.js';
import { Plan } from '../plans/types.js';
import { benefitsOf, loadOfferWarnings, offersOf, pricesOf } from './queries.js';
import { Offer, OfferBenefit, OfferPrice, ProviderOffer } from './types.js';

@Resolver(() => Plan)
export class PlanOfferResolver {
  @Allow(catalogReader)
  @Computes({ units: 100 })
  @Query(() => [UserErrorType], doc("The offers of plans and packs on sale that can't be sold, and why."))
  offerWarnings(@Ctx() context: Context): Promise<Problem[]> {
    return loadOfferWarnings(context);
  }

  @FieldResolver(() => [Offer], doc('The ways to buy it. Empty for a default, archived or mirrored plan.'))
  async offers(@Ctx() context: Context, @Root() { native }: Plan): Promise<Offer[]> {
    return native ? offersOf(context, native) : [];
  }

  @FieldResolver(() => ProviderOffer, maybe("The provider's terms. Null unless the plan is mirrored."))
  providerOffer(@Root() { id, offer }: Plan): ProviderOffer | null {
    return offer && { unitPrices: [], ...offer, planId: id, data: offer };
  }
}

@Resolver(() => ProviderOffer)
export class OfferResolver {
  @FieldResolver(() => [OfferPrice], doc('The ways to pay for it.'))
  prices(@Ctx() context: Context, @Root() offer: ProviderOffer): Promise<OfferPrice[]> {
    return pricesOf(context, offer);
  }

  @FieldResolver(() => [OfferBenefit], doc('What the provider gives to those who buy it.'))
  benefits(@Ctx() context: Context, @Root() offer: ProviderOffer): Promise<OfferBenefit[]> {
    return benefitsOf(context, offer);
  }
}
