import { coreSettings } from './config/core.js';
import { limitSettings } from './config/limits.js';
import { locks, sequences } from './database/tables.js';
import { events } from './events/tables.js';
import { deliveries } from './inbox/tables.js';
import { createPlatform } from './migrations.js';
import { mirroredObjects } from './mirror/tables.js';
import type { Module } from './subgraph/module.js';
import { testClock } from './time/clock.js';
import { checkpoints } from './work/checkpoint.js';
import { timers } from './work/tables.js';

export const platformModule: Module = {
  settings: [coreSettings, limitSettings],
  tables: [sequences, locks, testClock, checkpoints, timers, events, deliveries, mirroredObjects],
  migrations: [createPlatform],
};
