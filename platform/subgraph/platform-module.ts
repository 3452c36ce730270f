import { coreSettings } from '../config/core.js';
import { limitSettings } from '../config/limits.js';
import { createPlatform } from '../database/migrations.js';
import { locks, sequences } from '../database/tables.js';
import { checkpoints } from '../runtime/checkpoint.js';
import { testClock } from '../runtime/clock.js';
import { events } from '../runtime/events/tables.js';
import { deliveries } from '../runtime/inbox/tables.js';
import { mirroredObjects } from '../work/mirror/tables.js';
import { timers } from '../work/tables.js';
import type { Module } from './module.js';

export const platformModule: Module = {
  settings: [coreSettings, limitSettings],
  tables: [sequences, locks, testClock, checkpoints, timers, events, deliveries, mirroredObjects],
  migrations: [createPlatform],
};
