import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createPacksAndCoupons } from '../migrations/700-packs-and-coupons.js';
import { loadPack } from './queries.js';
import { PackResolver } from './resolvers.js';
import { packs } from './tables.js';
import { Pack } from './types.js';

export const packsModule: Module = {
  tables: [packs],
  migrations: [createPacksAndCoupons],
  resolvers: [PackResolver],
  references: [reference(Pack, loadPack)],
};
