import type { Module } from '../../../platform/subgraph/module.js';
import { createOffers } from '../migrations/310-offers.js';
import { benefitProjector, planProjector, priceProjector } from './mirror.js';
import { OfferResolver, PlanOfferResolver } from './resolvers.js';
import { offerBenefits, offerPrices } from './tables.js';

export const offersModule: Module = {
  tables: [offerPrices, offerBenefits],
  migrations: [createOffers],
  projectors: [planProjector, priceProjector, benefitProjector],
  resolvers: [PlanOfferResolver, OfferResolver],
};
