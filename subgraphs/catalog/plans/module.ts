import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { RateCardResolver } from '../rate-cards/resolvers.js';
import { PlanMutationResolver } from './mutations.js';
import { loadPlan } from './queries.js';
import { PlanAddonResolver, PlanResolver } from './resolvers.js';
import { plans } from './tables.js';
import { Plan } from './types.js';

export const plansModule: Module = {
  tables: [plans],
  resolvers: [PlanResolver, PlanMutationResolver, PlanAddonResolver, RateCardResolver],
  references: [reference(Plan, loadPlan)],
};
