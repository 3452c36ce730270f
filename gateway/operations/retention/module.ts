import type { Module } from '../../../platform/subgraph/module.js';
import { recurring } from '../../../platform/subgraph/recurring.js';
import { DAY, HOUR } from '../../../platform/time/duration.js';
import { pruneDeliveries } from './deliveries.js';
import { pruneEvents } from './events.js';
import { retentionSettings } from './settings.js';

export const retentionModule: Module = {
  settings: [retentionSettings],
  parts: [
    recurring('event-retention', HOUR, pruneEvents),
    recurring('delivery-retention', DAY, pruneDeliveries),
  ],
};
