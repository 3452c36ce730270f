import type { Module } from '../../../platform/subgraph/module.js';
import { planProjector } from './mirror.js';
import { PlanOfferResolver } from './resolvers.js';

export const offersModule: Module = { projectors: [planProjector], resolvers: [PlanOfferResolver] };
