import type { Module } from '../../../../platform/subgraph/module.js';
import { createPlanHoldings } from '../../migrations/720-plan-holdings.js';
import { CurrentPlanResolver } from './resolvers.js';
import { holdings } from './tables.js';

export const defaultPlanModule: Module = {
  tables: [holdings],
  migrations: [createPlanHoldings],
  resolvers: [CurrentPlanResolver],
};
