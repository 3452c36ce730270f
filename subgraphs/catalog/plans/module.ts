import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createPlans } from '../migrations/300-plans.js';
import { loadPlan } from './queries.js';
import { PlanResolver } from './resolvers.js';
import { plans } from './tables.js';
import { Plan } from './types.js';

export const plansModule: Module = {
  tables: [plans],
  migrations: [createPlans],
  resolvers: [PlanResolver],
  references: [reference(Plan, loadPlan)],
};
