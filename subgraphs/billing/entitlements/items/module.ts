import type { Module } from '../../../../platform/subgraph/module.js';
import { customerErased } from '../../customers/erase.js';
import { createItems } from '../../migrations/732-items.js';
import { releaseAll } from './allocate.js';
import { EntitlementItemsResolver, ItemResolver } from './resolvers.js';
import { items } from './tables.js';

export const itemsModule: Module = {
  tables: [items],
  migrations: [createItems],
  hooks: [customerErased.handledBy(releaseAll)],
  resolvers: [ItemResolver, EntitlementItemsResolver],
};
