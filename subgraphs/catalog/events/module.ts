import { eventReference } from '../../../platform/subgraph/events.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { CatalogEvent, CatalogEventResolver } from './resolvers.js';

export const eventsModule: Module = {
  resolvers: [CatalogEventResolver],
  references: [eventReference(CatalogEvent, 'catalog')],
};
