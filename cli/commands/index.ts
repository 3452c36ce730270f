import type { Command } from 'commander';
import { registerCatalog } from './catalog.js';
import { registerDatabase } from './database.js';
import { registerDev } from './dev.js';
import { registerDoctor } from './doctor.js';
import { registerInvoices } from './invoices.js';
import { registerKeys } from './keys.js';
import { registerRebuild } from './rebuild.js';
import { registerSchema } from './schema.js';
import { registerSend } from './send.js';
import { registerServe } from './serve.js';
import { registerSync } from './sync.js';
import { registerUsage } from './usage.js';
import { registerWatch } from './watch.js';

/** Commands import the server only when they run, which keeps `--help` quick. */
export const commands: readonly ((program: Command) => void)[] = [
  registerDev,
  registerServe,
  registerSend,
  registerWatch,
  registerSync,
  registerRebuild,
  registerCatalog,
  registerSchema,
  registerUsage,
  registerInvoices,
  registerKeys,
  registerDoctor,
  registerDatabase,
];
