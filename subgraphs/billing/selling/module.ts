import type { Module } from '../../../platform/subgraph/module.js';
import { askProvider } from '../contracts/hooks.js';
import { SellingResolver } from './resolvers.js';

export const sellingModule: Module = {
  resolvers: [SellingResolver],
  hooks: [askProvider.handledBy(() => Promise.resolve(false))],
};
