import type { Module } from '../../../../platform/subgraph/module.js';
import { CheckoutEventResolver, CheckoutResolver, CustomerCheckoutsResolver } from './resolvers.js';
import { checkouts } from './tables.js';

export const checkoutsModule: Module = {
  tables: [checkouts],
  resolvers: [CheckoutResolver, CustomerCheckoutsResolver, CheckoutEventResolver],
};
