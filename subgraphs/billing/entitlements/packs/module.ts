import type { Module } from '../../../../platform/subgraph/module.js';
import { createPackPurchases } from '../../migrations/721-pack-purchases.js';
import { GrantPackResolver, PurchaseItemPackResolver } from './resolvers.js';
import { packPurchases } from './tables.js';

export const packGrantsModule: Module = {
  tables: [packPurchases],
  migrations: [createPackPurchases],
  resolvers: [GrantPackResolver, PurchaseItemPackResolver],
};
