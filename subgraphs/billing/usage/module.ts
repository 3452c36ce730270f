import type { Module } from '../../../platform/subgraph/module.js';
import { createUsage } from '../migrations/430-usage.js';
import { UsageEventResolver } from './events/resolvers.js';
import { retentionTimer, startRetention } from './events/retention.js';
import { usageLog, usageEvents } from './events/tables.js';
import { poolCosts, usageChanged } from './hooks.js';
import { CustomerUsageResolver, MeterQueryResolver } from './reports/resolvers.js';
import { rollups, sightings } from './rollups/tables.js';
import { backfillTimer, seriesFollower } from './series/register.js';
import { faults, registeredSeries } from './series/tables.js';
import { usageSettings } from './settings.js';

export const usageModule: Module = {
  settings: [usageSettings],
  tables: [usageEvents, usageLog, registeredSeries, faults, rollups, sightings],
  migrations: [createUsage],
  resolvers: [UsageEventResolver, MeterQueryResolver, CustomerUsageResolver],
  followers: [seriesFollower],
  timers: [backfillTimer, retentionTimer],
  needs: [usageChanged, poolCosts],
  starters: [startRetention],
};
