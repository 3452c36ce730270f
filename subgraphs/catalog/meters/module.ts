import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadMeter } from './queries.js';
import { MeterResolver } from './resolvers.js';
import { meters } from './tables.js';
import { Meter } from './types.js';

export const metersModule: Module = {
  tables: [meters],
  resolvers: [MeterResolver],
  references: [reference(Meter, loadMeter)],
};
