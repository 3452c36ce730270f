import type { OwnRouter } from '../gateway/federation/entities.js';
import { httpTransport } from '../gateway/federation/http-transport.js';
import { composedSdl } from '../gateway/federation/schema-files.js';
import {
  REMOTE_NAMES,
  type RemoteName,
  splitSettings,
  subgraphAddresses,
} from '../gateway/federation/settings.js';
import { stitchedRouter } from '../gateway/federation/stitched.js';
import { startSubgraphServer } from '../gateway/federation/subgraph-server.js';
import { foreignSettings } from '../gateway/foreign/settings.js';
import { operations } from '../gateway/operations/index.js';
import { startGateway } from '../gateway/server.js';
import { gatewaySettings, httpSettings, listenSettings } from '../gateway/settings.js';
import { type Environment, parsedAs, setting, type SettingGroup } from '../platform/config/settings.js';
import { type App, type AppOptions, openRuntime, serve } from './app.js';
import { subgraphs } from './subgraphs.js';

export type Role = 'gateway' | RemoteName;

const sharedDatabase = {
  url: setting(
    'DATABASE_URL',
    parsedAs('a postgres:// or mysql:// URL when Tollgraph runs split', (text) =>
      text.startsWith('sqlite:') ? null : text,
    ),
  ),
};

let router: OwnRouter | undefined;

/** The settings that a process needs beyond those of its modules. */
export function settingsOf(role: Role): SettingGroup[] {
  const peers = Object.fromEntries(
    REMOTE_NAMES.filter((name) => name !== role).map((name) => [name, subgraphAddresses[name]]),
  );
  return [
    listenSettings,
    httpSettings,
    sharedDatabase,
    splitSettings,
    peers,
    ...(role === 'gateway' ? [gatewaySettings, foreignSettings] : []),
  ];
}

/** Runs one process of a split deployment, until `runtime.stop()`. */
export async function startRole(
  role: Role,
  environment: Environment,
  { logger }: AppOptions = {},
): Promise<App> {
  const runtime = await openRuntime(environment, settingsOf(role), logger);
  const own = subgraphs.find(({ name }) => name === role) ?? operations;
  return serve(runtime, async () => {
    for (const name of REMOTE_NAMES)
      if (name !== role) runtime.peers.connect(name, httpTransport(runtime, name));
    await own.startWork(runtime);
    if (role !== 'gateway') return startSubgraphServer(runtime, own);
    return startGateway(runtime, (router ??= stitchedRouter(composedSdl('supergraph'), operations.built)));
  });
}
