import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadPlan } from './queries.js';
import { PlanResolver } from './resolvers.js';
import { Plan } from './types.js';

export const plansModule: Module = {
  resolvers: [PlanResolver],
  references: [reference(Plan, loadPlan)],
};
