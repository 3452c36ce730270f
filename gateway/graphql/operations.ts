/**
 * What happens to an operation once its document is prepared, however it came: through Apollo (`apollo.ts`),
 * past Apollo (`shortcut.ts`), or over a socket. Each of them only translates to and from its protocol.
 *
 * 1. `refusalToRun` says whether it may run at all.
 * 2. `runOperation` runs it within its budget of work, and measures it. A subscription runs once for each event.
 * 3. `presentResult` makes the result fit to show.
 */
import {
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
} from 'graphql';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput } from '../../platform/errors.js';
import type { Context } from '../../platform/subgraph/context.js';
import { executeWithin } from '../../platform/subgraph/cost/execute.js';
import { observeOperation } from '../metrics/operations.js';
import { checkCost } from './cost.js';
import { presentError } from './errors.js';
import { checkVariables } from './variables.js';

export interface GatewayContext extends Context {
  /** The credential that the caller was verified by, as they gave it. */
  authorization?: string;
  /** A team's subgraphs that have let a call time out, and that this operation does not wait for again. */
  stalledSubgraphs?: Set<string>;
}

/** Its document is valid, and its context is its own. */
export interface Operation extends ExecutionArgs {
  contextValue: GatewayContext;
  dispatch?: Dispatch;
}

/** Lets a router choose the schema that an operation runs on, and the form in which it does. */
export type Dispatch = (
  operation: Operation,
  run: (operation: Operation) => Promise<ExecutionResult>,
) => Promise<ExecutionResult>;

/** Null for an operation that may run. */
export function refusalToRun(
  { schema, document, operationName, variableValues: variables, contextValue }: Operation,
  transport: 'http' | 'socket',
): GraphQLError | null {
  const operation = getOperationAST(document, operationName);
  if (!operation) return badInput('The document has no operation of that name.');
  if (transport === 'http' && operation.operation === OperationTypeNode.SUBSCRIPTION)
    return badInput('Subscriptions need a WebSocket with the graphql-ws protocol, on this same path.');
  try {
    const costed = { schema, document, operation, variables };
    const limits = contextValue.runtime.settings.read(limitSettings);
    checkCost(costed, limits);
    checkVariables(costed, limits.requestWork);
    return null;
  } catch (error) {
    if (error instanceof GraphQLError) return error;
    throw error;
  }
}

/** The only place where a server executes an outside caller's operation, and so the place for what holds for each. */
export async function runOperation(
  operation: Operation,
  isMeasured: boolean = true,
): Promise<ExecutionResult> {
  const startedAt = performance.now();
  const { runtime } = operation.contextValue;
  const run = (chosen: Operation): Promise<ExecutionResult> =>
    executeWithin(runtime.settings.read(limitSettings).requestWork, chosen);
  const result = await (operation.dispatch?.(operation, run) ?? run(operation));
  if (isMeasured && !refusedVariables(result)) observeOperation(runtime, operation, startedAt);
  return result;
}

/** If so, no resolver has run. */
export function refusedVariables({ data }: ExecutionResult | FormattedExecutionResult): boolean {
  return data === undefined;
}

export function presentResult(
  { errors, data }: ExecutionResult,
  { runtime, origin }: Pick<Context, 'runtime' | 'origin'>,
): FormattedExecutionResult {
  return { errors: errors?.map((error) => presentError(error, origin.requestId, runtime.logger)), data };
}
