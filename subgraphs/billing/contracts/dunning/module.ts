import type { Module } from '../../../../platform/subgraph/module.js';
import { createDunning } from '../../migrations/610-dunning.js';
import { DunningResolver } from './resolvers.js';
import { dunningSpells } from './tables.js';
import { dunningTimer } from './timer.js';
import { dunningFollower } from './wake.js';

export const dunningModule: Module = {
  tables: [dunningSpells],
  migrations: [createDunning],
  timers: [dunningTimer],
  followers: [dunningFollower],
  resolvers: [DunningResolver],
};
