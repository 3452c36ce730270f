import { eventReference } from '../../../platform/subgraph/events.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { IdentityEvent, IdentityEventResolver } from './resolvers.js';

export const eventsModule: Module = {
  resolvers: [IdentityEventResolver],
  references: [eventReference(IdentityEvent, 'identity')],
};
