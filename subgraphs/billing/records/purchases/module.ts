import type { Module } from '../../../../platform/subgraph/module.js';
import { createPurchases } from '../../migrations/630-purchases.js';
import {
  CustomerPurchasesResolver,
  PurchaseEventResolver,
  PurchaseItemResolver,
  PurchaseResolver,
} from './resolvers.js';
import { purchases } from './tables.js';

export const purchasesModule: Module = {
  tables: [purchases],
  migrations: [createPurchases],
  resolvers: [PurchaseResolver, PurchaseItemResolver, CustomerPurchasesResolver, PurchaseEventResolver],
};
