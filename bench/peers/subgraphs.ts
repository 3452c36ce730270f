import { randomUUID } from 'node:crypto';
import type { GraphQLSchema } from 'graphql';
import { openRuntime } from '../../cli/app.js';
import { compose } from '../../cli/schema/compose.js';
import { subgraphs } from '../../cli/subgraphs.js';
import { authenticator } from '../../gateway/auth/authenticator.js';
import { REMOTE_NAMES } from '../../gateway/federation/settings.js';
import { type Context, createContext } from '../../platform/subgraph/context.js';
import { PROJECTS, projectsSdl } from '../data/projects.js';

/** Tollgraph's own three subgraphs, as another router takes them. */
export const federated = subgraphs.filter(({ name }) => REMOTE_NAMES.some((remote) => remote === name));

const projectsUrl = process.env.TOLLGRAPH_SUBGRAPH_PROJECTS_URL;

export const supergraphSdl = compose([
  ...federated.map(({ name, built }) => ({ name, sdl: built.sdl, url: urlOf(name) })),
  ...(projectsUrl ? [{ name: PROJECTS, sdl: projectsSdl(), url: projectsUrl }] : []),
]);

export function schemaOf(name: string): GraphQLSchema {
  return federated.find((subgraph) => subgraph.name === name.toLowerCase())?.built.schema as GraphQLSchema;
}

export function urlOf(name: string): string {
  return `${process.env[`TOLLGRAPH_${name.toUpperCase()}_URL`]}/graphql`;
}

/** For a router with the subgraphs in its process: the same authentication and loaders as Tollgraph's gateway has. */
export async function localContexts(): Promise<(authorization: unknown) => Promise<Context>> {
  const runtime = await openRuntime(process.env);
  return async (authorization) =>
    createContext(runtime, await runtime.use(authenticator).callerOf(authorization), {
      requestId: randomUUID(),
      address: null,
      userAgent: null,
    });
}
