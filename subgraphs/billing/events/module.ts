import { eventReference } from '../../../platform/subgraph/events.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { BillingEventResolver } from './resolvers.js';
import { BillingEvent } from './types.js';

export const eventsModule: Module = {
  resolvers: [BillingEventResolver],
  references: [eventReference(BillingEvent, 'billing')],
};
