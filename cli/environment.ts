import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import type { Environment } from '../platform/config/settings.js';
import { devEnvironment, readDevState } from './dev/state.js';
import { readTextFile } from './files.js';

/** The process's variables, and those of `.env` in the working folder that it does not set itself. */
export function productionEnvironment(): Environment {
  return { ...(existsSync('.env') ? parse(readTextFile('.env')) : {}), ...process.env };
}

/** What a command works on: `tollgraph dev`'s data if asked, or if nothing else is configured here. */
export function commandEnvironment({ dev }: { dev?: boolean }): Environment {
  const production = productionEnvironment();
  const state = readDevState();
  if (dev && !state) throw new Error('`tollgraph dev` has not run in this folder.');
  const isConfigured = Boolean(production.DATABASE_URL || production.TOLLGRAPH_ADMIN_KEY);
  return state && (dev || !isConfigured)
    ? { ...devEnvironment(state), PORT: String(state.port) }
    : production;
}
