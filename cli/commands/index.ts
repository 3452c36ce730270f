import type { Command } from 'commander';
import { registerDev } from './dev.js';
import { registerSend } from './send.js';
import { registerServe } from './serve.js';
import { registerWatch } from './watch.js';

/** Commands import the server only when they run, which keeps `--help` quick. */
export const commands: readonly ((program: Command) => void)[] = [
  registerDev,
  registerServe,
  registerSend,
  registerWatch,
];
