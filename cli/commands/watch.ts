import type { Command } from 'commander';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { adminKey, serverUrl, type TargetOptions, withTargetOptions } from '../connect.js';
import { commandEnvironment } from '../environment.js';
import { untilStopped } from '../lifecycle.js';
import { print, printJson, warn } from '../output.js';

const BILLING_EVENTS = `subscription {
  billingEvents {
    type
    customer { key organization { name } user { primaryEmail } }
    subscription { status grantsAccess plan { name } }
    invoice { status total { amount currency } }
  }
}`;

export function registerWatch(program: Command): void {
  withTargetOptions(program.command('watch'))
    .description('Print the results of a GraphQL subscription as they come, until stopped.')
    .argument(
      '[subscription]',
      'the operation (default: billing events, joined with their customer and plan)',
    )
    .option('--token <token>', 'subscribe with this credential instead of the admin key')
    .option('--json', 'print one result on each line')
    .action(watch);
}

async function watch(
  query: string | undefined,
  options: TargetOptions & { token?: string; json?: boolean },
): Promise<void> {
  const environment = commandEnvironment(options);
  const url = `${serverUrl(environment, options).replace(/^http/, 'ws')}/graphql`;
  const client = createClient({
    url,
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    connectionParams: { authorization: `Bearer ${options.token ?? adminKey(environment)}` },
    on: { connected: () => warn(`Watching ${url}. Press Ctrl-C to stop.`) },
  });
  const results = client.iterate({ query: query ?? BILLING_EVENTS });
  void untilStopped().then(() => results.return?.());
  try {
    for await (const result of results) {
      if (options.json) print(JSON.stringify(result));
      else printJson(result.errors ? result : result.data);
    }
  } catch (failure) {
    throw new Error(`The subscription to ${url} ended: ${describe(failure)}`, { cause: failure });
  }
}

/** graphql-ws fails with GraphQL errors, a close event or an error event. */
function describe(failure: unknown): string {
  const reasons = [failure].flat() as { message?: string; reason?: string; code?: number }[];
  return reasons.map(({ message, reason, code }) => message || reason || `code ${code}`).join(' ');
}
