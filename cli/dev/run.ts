import { rmSync } from 'node:fs';
import { readTextFile } from '../files.js';
import { untilStopped } from '../lifecycle.js';
import { print, warn } from '../output.js';
import { followCatalog } from './catalog-watch.js';
import { readOwnSettings } from './own-settings.js';
import { SAMPLE_CLAIMS } from './sample-history.js';
import { startSandbox } from './sandbox.js';
import { seed } from './seed.js';
import { DEV_FOLDER, devEnvironment, newDevState, readDevState, writeDevState } from './state.js';
import { TOKEN_LIFETIME_SECONDS } from './tokens.js';

export interface DevOptions {
  port?: string;
  reset?: boolean;
  empty?: boolean;
  catalog?: string;
  issuer?: string;
  settings?: string;
  json?: boolean;
}

const QUERY =
  '{ viewer { user { primaryEmail } organization { name } customer { subscriptions { nodes { status plan { name } } } entitlements { featureKey hasAccess balance } } } }';

export async function runDev(options: DevOptions): Promise<void> {
  const { port, catalog, issuer } = options;
  // A mistyped name must be found before anything is deleted.
  if (catalog !== undefined) readTextFile(catalog);
  const own = {
    ...(options.settings !== undefined && readOwnSettings(options.settings)),
    ...(issuer && { TOLLGRAPH_JWT_ISSUER: issuer }),
    ...(port && { PORT: port }),
  };
  if (options.reset) rmSync(DEV_FOLDER, { recursive: true, force: true });
  // The samples have a catalog of their own, which would get in the way of a team's.
  const wantsSamples = !options.empty && catalog === undefined;
  const state = readDevState() ?? writeDevState({ ...(await newDevState()), isEmpty: !wantsSamples });
  const hasSamples = !state.isEmpty;
  if (hasSamples && !wantsSamples)
    warn(`${DEV_FOLDER}/ already holds the sample data. Add --reset to start without it.`);

  const sandbox = await startSandbox(devEnvironment(state, own), state.signingKey, DEV_FOLDER);
  let stopFollowing: (() => Promise<void>) | undefined;
  try {
    const { url } = sandbox;
    const seeds = hasSamples && wantsSamples && !state.isSeeded;
    if (seeds) await seed(sandbox, sandbox.environment);
    writeDevState({ ...state, port: Number(new URL(url).port), isSeeded: state.isSeeded || seeds });
    if (catalog !== undefined) stopFollowing = await followCatalog(sandbox, catalog);
    const stopped = untilStopped();
    const token = (await sandbox.issuer?.sign(SAMPLE_CLAIMS, TOKEN_LIFETIME_SECONDS)) ?? null;
    const { adminKey } = state;
    print(
      options.json ? JSON.stringify({ url, adminKey, token }) : welcome(url, adminKey, token, hasSamples),
    );
    await stopped;
  } finally {
    await stopFollowing?.();
    await sandbox.stop();
  }
}

function welcome(url: string, adminKey: string, token: string | null, hasSamples: boolean): string {
  const trial = `
Try a query as that user:

  curl ${url}/graphql -H 'content-type: application/json' \\
    -d '${JSON.stringify({ query: QUERY })}' \\
    -H 'authorization: Bearer ${token}'
`;
  return `
Tollgraph is running${hasSamples ? ' with sample data' : ''}, and keeps its data in ${DEV_FOLDER}/.

  URL         ${url}/graphql
  Console     ${url}/console
  Admin key   ${adminKey}
  ${token === null ? 'Users sign in with the tokens of your own issuer.' : `User token  ${token}`}
${token === null ? '' : trial}
Run \`tollgraph watch\` for live events, and cause one with \`tollgraph send\`.
`;
}
