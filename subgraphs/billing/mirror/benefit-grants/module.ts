import type { Module } from '../../../../platform/subgraph/module.js';
import {
  BenefitGrantEventResolver,
  BenefitGrantResolver,
  CustomerBenefitGrantsResolver,
} from './resolvers.js';
import { benefitGrants } from './tables.js';

export const benefitGrantsModule: Module = {
  tables: [benefitGrants],
  resolvers: [BenefitGrantResolver, CustomerBenefitGrantsResolver, BenefitGrantEventResolver],
};
