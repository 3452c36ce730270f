import type { Environment } from '../platform/config/settings.js';
import { devEnvironment, readDevState } from './dev/state.js';
import { readEnvFile } from './env-file.js';

/** The process's variables, and those of `.env` in the working folder that it does not set itself. */
export function productionEnvironment(): Environment {
  // An empty one counts as unset, and is what Compose and CI pass for a variable that nobody has set.
  const own = Object.entries(process.env).filter(([, value]) => value?.trim());
  return { ...readEnvFile(), ...Object.fromEntries(own) };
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
