import type { Module } from '../../../platform/subgraph/module.js';
import { createPacksAndCoupons } from '../migrations/700-packs-and-coupons.js';
import { packs } from './tables.js';

export const packsModule: Module = {
  tables: [packs],
  migrations: [createPacksAndCoupons],
};
