import { existsSync } from 'node:fs';
import { Redis } from 'ioredis';
import { JsonEndpoint } from '../../gateway/federation/post.js';
import { SECRET_HEADER } from '../../gateway/federation/settings.js';
import { CALLER_HEADER } from '../../gateway/foreign/client.js';
import { secretOf, settingsOfSubgraph } from '../../gateway/foreign/settings.js';
import type { ForeignSubgraph } from '../../gateway/foreign/supergraph-file.js';
import { ANONYMOUS } from '../../platform/access/caller.js';
import type { Settings } from '../../platform/config/settings.js';
import { connectDatabase } from '../../platform/database/open.js';
import { SECOND } from '../../platform/time/duration.js';
import { databaseOptions } from '../app.js';
import { ok, type Outcome, reachableAt, warning } from './findings.js';

const TIMEOUT = 5 * SECOND;

/** Calls `onUpToDate` if it needs no migration, whatever else there is to say of it. */
export async function checkDatabase(settings: Settings, onUpToDate: () => void): Promise<Outcome> {
  const options = databaseOptions(settings);
  const { location } = options;
  if (location.kind === 'sqlite' && !existsSync(location.path))
    return warning(`${location.path} does not exist yet. The first start makes it.`);
  const database = await connectDatabase(options);
  try {
    const pending = await database.pendingMigrations();
    if (pending.length > 0)
      return warning(`It answers. The next start applies ${pending.length} migrations.`);
    onUpToDate();
    if (location.kind === 'sqlite') return ok(`${location.path} is up to date.`);
    const { now, risk } = await database.serverState();
    const outcome = reachableAt(now, 'It is up to date');
    return risk && outcome.verdict === 'ok' ? warning(risk) : outcome;
  } finally {
    await database.close();
  }
}

export async function checkRedis(url: string): Promise<Outcome> {
  const redis = new Redis(url, {
    lazyConnect: true,
    retryStrategy: () => null,
    connectTimeout: TIMEOUT,
    commandTimeout: TIMEOUT,
  });
  let failure: unknown;
  redis.on('error', (error) => (failure = error));
  try {
    await redis.connect();
    return reachableAt(Number((await redis.time())[0]) * SECOND);
  } catch (error) {
    throw failure ?? error;
  } finally {
    redis.disconnect();
  }
}

/** Calls a team's subgraph as the gateway would, and then as a stranger. */
export async function checkForeignSubgraph(
  { name, url }: ForeignSubgraph,
  settings: Settings,
): Promise<Outcome> {
  const address = settings.read(settingsOfSubgraph(name)).url ?? new URL(url);
  const endpoint = new JsonEndpoint(address, 1);
  const failureWith = async (secret: string): Promise<string | null> => {
    const headers = { [SECRET_HEADER]: secret, [CALLER_HEADER]: JSON.stringify(ANONYMOUS) };
    const { status, text } = await endpoint.post('{"query":"{ __typename }"}', { headers, timeout: TIMEOUT });
    return status === 200 && /"__typename"\s*:/.test(text) ? null : `${status}: ${text.slice(0, 200).trim()}`;
  };
  try {
    const failure = await failureWith(secretOf(name, settings));
    if (failure !== null)
      throw new Error(
        `${address.href} answered ${failure}\nIt must accept what \`tollgraph schema secret ${name}\` prints.`,
      );
    return (await failureWith('wrong').catch(() => 'refused')) === null
      ? warning(
          `${address.href} answers to a wrong ${SECRET_HEADER} too, so whoever reaches it may pass for any caller.`,
        )
      : ok(`${address.href} answers, and only to its secret.`);
  } finally {
    endpoint.stop();
  }
}

export async function checkUrl(
  url: string,
  isRight: (body: unknown) => boolean,
  expectation: string,
): Promise<Outcome> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT), redirect: 'error' });
  if (!response.ok || !isRight(await response.json().catch(() => null)))
    throw new Error(`${url} answered ${response.status}, and not with ${expectation}.`);
  return reachableAt(Date.parse(response.headers.get('date') ?? ''), `${url} answers`);
}
