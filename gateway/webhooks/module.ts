import type { Module } from '../../platform/subgraph/module.js';
import { logPurge } from '../../platform/work/log-purge.js';
import { providers } from '../../providers/registry.js';
import { translationSettings } from '../../providers/settings.js';
import { createErasure } from './migrations/500-erasure.js';
import { erasures, mentions } from './tables.js';

export const webhooksModule: Module = {
  settings: [translationSettings, ...providers.map((provider) => provider.settings)],
  tables: [mentions, erasures],
  timers: [logPurge],
  migrations: [createErasure],
};
