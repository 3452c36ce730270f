import type { Module } from '../../../platform/subgraph/module.js';
import { creditNotesModule } from '../credit-notes/module.js';
import { createMirror } from '../migrations/420-mirror.js';
import { billingProjector } from './projector.js';
import { accounts, mirroredItems } from './tables.js';

export const mirrorModule: Module = {
  parts: [creditNotesModule],
  tables: [accounts, mirroredItems],
  migrations: [createMirror],
  projectors: [billingProjector],
};
