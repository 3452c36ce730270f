import { rmSync } from 'node:fs';
import { startApp } from '../app.js';
import { untilStopped } from '../lifecycle.js';
import { print } from '../output.js';
import { devConsoleRoutes } from './console-routes.js';
import { startLocalIssuer } from './issuer.js';
import { SAMPLE_CLAIMS } from './sample-history.js';
import { seed } from './seed.js';
import { DEV_FOLDER, devEnvironment, newDevState, readDevState, writeDevState } from './state.js';

const TOKEN_LIFETIME_SECONDS = 7 * 24 * 3600;

const QUERY =
  '{ viewer { user { primaryEmail } organization { name } customer { subscriptions { nodes { status plan { name } } } entitlements { featureKey hasAccess balance } } } }';

export async function runDev({ port, reset }: { port?: string; reset?: boolean }): Promise<void> {
  if (reset) rmSync(DEV_FOLDER, { recursive: true, force: true });
  const state = readDevState() ?? writeDevState(await newDevState());
  const issuer = await startLocalIssuer(state.signingKey);
  try {
    const environment = { ...devEnvironment(state), ...issuer.environment, ...(port && { PORT: port }) };
    const app = await startApp(environment, { extraRoutes: [devConsoleRoutes(environment)] });
    try {
      if (!state.isSeeded) await seed(app, environment);
      writeDevState({ ...state, port: Number(new URL(app.url).port), isSeeded: true });
      const stopped = untilStopped();
      print(welcome(app.url, state.adminKey, await issuer.sign(SAMPLE_CLAIMS, TOKEN_LIFETIME_SECONDS)));
      await stopped;
    } finally {
      await app.runtime.stop();
    }
  } finally {
    await issuer.stop();
  }
}

function welcome(url: string, adminKey: string, token: string): string {
  return `
Tollgraph is running with sample data, which it keeps in ${DEV_FOLDER}/.

  URL         ${url}/graphql
  Console     ${url}/console
  Admin key   ${adminKey}
  User token  ${token}

Try a query as that user:

  curl ${url}/graphql -H 'content-type: application/json' \\
    -d '${JSON.stringify({ query: QUERY })}' \\
    -H 'authorization: Bearer ${token}'

Run \`tollgraph watch\` for live events, and cause one with \`tollgraph send\`.
`;
}
