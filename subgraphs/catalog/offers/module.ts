import type { Module } from '../../../platform/subgraph/module.js';
import { createOffers } from '../migrations/310-offers.js';
import { createLookupKeys } from '../migrations/620-lookup-keys.js';
import { benefitProjector, planProjector, priceProjector } from './mirror.js';
import { OfferResolver, PlanOfferResolver } from './resolvers.js';
import { offerBenefits, offerPrices, priceLookupKeys } from './tables.js';

export const offersModule: Module = {
  tables: [offerPrices, priceLookupKeys, offerBenefits],
  migrations: [createOffers, createLookupKeys],
  projectors: [planProjector, priceProjector, benefitProjector],
  resolvers: [PlanOfferResolver, OfferResolver],
};
