import { FieldResolver, Resolver, Root } from 'type-graphql';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { Plan } from '../plans/types.js';
import { ProviderOffer } from './types.js';

@Resolver(() => Plan)
export class PlanOfferResolver {
  @FieldResolver(() => ProviderOffer, maybe("The provider's terms. Null unless the plan is mirrored."))
  providerOffer(@Root() { offer }: Plan): ProviderOffer | null {
    return offer && { unitPrices: [], ...offer };
  }
}
