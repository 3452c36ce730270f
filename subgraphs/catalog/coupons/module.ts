import type { Module } from '../../../platform/subgraph/module.js';
import { coupons } from './tables.js';

export const couponsModule: Module = {
  tables: [coupons],
};
