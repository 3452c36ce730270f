import type { Module } from '../../../platform/subgraph/module.js';
import { messageProjector, waitlistProjector } from './mirror.js';
import { MessageResolver, WaitlistResolver } from './resolvers.js';
import { messages, waitlistEntries } from './tables.js';

export const outreachModule: Module = {
  tables: [waitlistEntries, messages],
  projectors: [waitlistProjector, messageProjector],
  resolvers: [WaitlistResolver, MessageResolver],
};
