import { parse } from 'dotenv';
import type { Environment } from '../../platform/config/settings.js';
import { providers } from '../../providers/registry.js';
import { envFileWarnings } from '../env-file.js';
import { readTextFile } from '../files.js';
import { warn } from '../output.js';
import { unknownNameWarnings } from '../setting-warnings.js';
import { refuseLiveKeys } from './live-keys.js';

const OURS = new RegExp(`^(TOLLGRAPH|${providers.map(({ name }) => name).join('|')})_`);

/** These would lead away from the one process on loopback, with its own database and key. */
const FIXED = /^(HOST|DATABASE_URL|REDIS_URL|TOLLGRAPH_(ADMIN_KEY|PUBLIC_URL|METRICS_PORT|TRUSTED_PROXIES))$/;

/** What a team's own file may change. It may be the app's `.env`, so names that are not Tollgraph's are passed over. */
export function readOwnSettings(path: string): Environment {
  const text = readTextFile(path);
  envFileWarnings(text, path).forEach(warn);
  const entries = Object.entries(parse(text)).filter(([, value]) => value.trim());
  const ignored = entries.map(([name]) => name).filter((name) => FIXED.test(name));
  if (ignored.length > 0) warn(`${path}: \`tollgraph dev\` ignores ${ignored.join(', ')}.`);
  const own = Object.fromEntries(entries.filter(([name]) => OURS.test(name) && !FIXED.test(name)));
  unknownNameWarnings(own).forEach(warn);
  refuseLiveKeys(own, path);
  return own;
}
