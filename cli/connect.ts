import { randomUUID } from 'node:crypto';
import type { Command } from 'commander';
import { type FormattedExecutionResult, graphql } from 'graphql';
import { gatewaySettings, listenSettings } from '../gateway/settings.js';
import { ADMIN } from '../platform/access/caller.js';
import { type Environment, Settings } from '../platform/config/settings.js';
import { messageOf } from '../platform/errors.js';
import type { TypedOperation } from '../platform/runtime/peers.js';
import type { Runtime } from '../platform/runtime/runtime.js';
import { createContext } from '../platform/subgraph/context.js';
import { commandEnvironment } from './environment.js';

export interface TargetOptions {
  dev?: boolean;
  url?: string;
}

/** Runs a typed operation on the public API. Throws the errors of the result. */
export type Graph = <Result, Variables>(
  operation: TypedOperation<Result, Variables>,
  variables: NoInfer<Variables>,
) => Promise<Result>;

/** `runtime` is there when the command works straight on the database. */
type GraphUser<Result> = (graph: Graph, runtime: Runtime | null) => Promise<Result>;

export function withDevOption(command: Command): Command {
  return command.option(
    '--dev',
    'work on the data of `tollgraph dev`, which is the default when nothing else is configured',
  );
}

export function withTargetOptions(command: Command): Command {
  return withDevOption(command).option(
    '--url <url>',
    'the address of a running server, such as https://billing.example.com',
  );
}

export function serverUrl(environment: Environment, { url }: TargetOptions): string {
  if (url !== undefined) return url.replace(/(\/graphql)?\/*$/, '');
  const { host, port } = new Settings(environment).read(listenSettings);
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

export function adminKey(environment: Environment): string {
  return new Settings(environment).read({ key: gatewaySettings.adminKey }).key;
}

export async function post(url: string, headers: Record<string, string>, body: string): Promise<Response> {
  try {
    return await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
    });
  } catch (error) {
    const reason = error instanceof Error && error.cause ? error.cause : error;
    throw new Error(`No server answers at ${url}: ${messageOf(reason)}`, { cause: error });
  }
}

export function remoteGraph(url: string, token: string): Graph {
  return async (operation, variables) => {
    const response = await post(
      `${url}/graphql`,
      { authorization: `Bearer ${token}` },
      JSON.stringify({ query: operation.toString(), variables }),
    );
    const result: unknown = await response.json().catch(() => ({}));
    return dataOf(
      result as FormattedExecutionResult,
      `${url} answered ${response.status}, and not in GraphQL.`,
    );
  };
}

/** Acts as the admin: through the server at `--url`, else straight on the database, with no server needed. */
export async function withGraph<Result>(options: TargetOptions, use: GraphUser<Result>): Promise<Result> {
  const environment = commandEnvironment(options);
  return options.url === undefined
    ? withLocalGraph(environment, use)
    : use(remoteGraph(serverUrl(environment, options), adminKey(environment)), null);
}

export async function withLocalGraph<Result>(
  environment: Environment,
  use: GraphUser<Result>,
): Promise<Result> {
  const { apiSchema, openRuntime } = await import('./app.js');
  const runtime = await openRuntime(environment);
  try {
    return await use(async (operation, variables) => {
      const result = await graphql({
        schema: apiSchema(),
        source: operation.toString(),
        variableValues: variables as Record<string, unknown>,
        contextValue: createContext(runtime, ADMIN, {
          requestId: randomUUID(),
          address: null,
          userAgent: 'tollgraph',
        }),
      });
      return dataOf(result, 'The operation gave no result.');
    }, runtime);
  } finally {
    await runtime.stop();
  }
}

function dataOf<Result>(
  { data, errors }: { data?: unknown; errors?: readonly { message: string }[] },
  otherwise: string,
): Result {
  if (errors || !data) throw new Error(errors?.map(({ message }) => message).join('\n') ?? otherwise);
  return data as Result;
}
