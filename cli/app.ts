import type { GraphQLSchema } from 'graphql';
import type { OwnRouter } from '../gateway/federation/entities.js';
import { inProcessEntities, inProcessSchema } from '../gateway/federation/in-process.js';
import { composedSdl } from '../gateway/federation/schema-files.js';
import { foreignSettings } from '../gateway/foreign/settings.js';
import type { Routes } from '../gateway/http/app.js';
import { startGateway } from '../gateway/server.js';
import { gatewaySettings, httpSettings, listenSettings } from '../gateway/settings.js';
import { coreSettings } from '../platform/config/core.js';
import { type Environment, type SettingGroup, Settings } from '../platform/config/settings.js';
import { type DatabaseOptions, openDatabase } from '../platform/database/open.js';
import { createLogger, type Logger } from '../platform/logger.js';
import { type HookHandler, Hooks } from '../platform/runtime/hooks.js';
import { Runtime } from '../platform/runtime/runtime.js';
import { inProcessTransport } from '../platform/subgraph/in-process.js';
import { gather, type Module } from '../platform/subgraph/module.js';
import { platformModule } from '../platform/subgraph/platform-module.js';
import { formatInstant } from '../platform/time/instant.js';
import { deliveryTranslator } from '../providers/registry.js';
import { subgraphs } from './subgraphs.js';

export interface AppOptions {
  logger?: Logger;
  extraRoutes?: readonly Routes[];
  /** Handlers that come before those of the modules, such as another seller. */
  hooks?: readonly HookHandler[];
}

export interface App {
  url: string;
  runtime: Runtime;
}

export const modules: readonly Module[] = [
  platformModule,
  ...subgraphs.flatMap((subgraph) => subgraph.modules),
];

let router: OwnRouter | undefined;

function inProcessRouter(): OwnRouter {
  const built = subgraphs.map((subgraph) => subgraph.built);
  return (router ??= {
    schema: inProcessSchema(composedSdl('api'), built),
    loadEntities: inProcessEntities(built),
  });
}

export function apiSchema(): GraphQLSchema {
  return inProcessRouter().schema;
}

/** Every process knows every table, so that whichever starts first migrates them all. */
export function databaseOptions(settings: Settings): DatabaseOptions {
  const { database: location, poolSize, checksWrites } = settings.read(coreSettings);
  return {
    location,
    poolSize,
    checksWrites,
    tables: gather(modules, 'tables'),
    migrations: gather(modules, 'migrations'),
  };
}

/** Opens and migrates the database, with every subgraph in this process. It starts no work and listens nowhere. */
export async function openRuntime(
  environment: Environment,
  alsoNeeded: readonly SettingGroup[] = [],
  logger?: Logger,
  hooks: readonly HookHandler[] = [],
): Promise<Runtime> {
  const settings = new Settings(environment);
  settings.check([...alsoNeeded, ...gather(modules, 'settings')]);
  const runtime = await Runtime.start({
    settings,
    hooks: new Hooks(gather(modules, 'needs'), [...hooks, ...gather(modules, 'hooks')]),
    database: await openDatabase(databaseOptions(settings)),
    logger: logger ?? createLogger(settings.read(coreSettings).logLevel),
    translate: deliveryTranslator(settings),
  });
  for (const subgraph of subgraphs) {
    runtime.peers.connect(subgraph.name, inProcessTransport(runtime, subgraph));
    await subgraph.register(runtime);
  }
  return runtime;
}

/** Makes an open runtime serve. `start` gives the address; if it fails, the runtime is stopped. */
export async function serve(runtime: Runtime, start: () => Promise<string>): Promise<App> {
  if (runtime.clock.isFrozen) {
    runtime.logger.warn(
      `TOLLGRAPH_TEST_CLOCK IS SET: billing time is frozen at ${formatInstant(runtime.clock.now())}. Never use it in production.`,
    );
  }
  try {
    return { runtime, url: await start() };
  } catch (error) {
    await runtime.stop();
    throw error;
  }
}

/** Runs the gateway and all subgraphs in this process, until `runtime.stop()`. */
export async function startApp(
  environment: Environment,
  { logger, extraRoutes, hooks }: AppOptions = {},
): Promise<App> {
  const runtime = await openRuntime(
    environment,
    [listenSettings, httpSettings, gatewaySettings, foreignSettings],
    logger,
    hooks,
  );
  return serve(runtime, async () => {
    for (const subgraph of subgraphs) await subgraph.startWork(runtime);
    return startGateway(runtime, inProcessRouter(), extraRoutes);
  });
}
