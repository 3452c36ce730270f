import {
  createSourceEventStream,
  type DocumentNode,
  execute,
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  parse,
  specifiedRules,
  validate,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { LRUCache } from 'lru-cache';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput, RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime.js';
import { checkCost } from '../graphql/cost.js';
import { gatewaySettings } from '../settings.js';
import { StateStream } from '../streams/state-stream.js';
import type { SocketSession } from './session.js';

/** Parses, validates and bounds the operations that come over sockets. Sockets with one query share its document. */
export function operationPreparer(
  runtime: Runtime,
  schema: GraphQLSchema,
): (payload: SubscribePayload) => ExecutionArgs | readonly GraphQLError[] {
  const limits = runtime.settings.read(limitSettings);
  const rules = runtime.settings.read(gatewaySettings).introspection
    ? specifiedRules
    : [...specifiedRules, NoSchemaIntrospectionCustomRule];
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length + 1,
  });

  return ({ query, operationName, variables }) => {
    try {
      let document = documents.get(query);
      if (!document) {
        document = parse(query);
        const errors = validate(schema, document, rules);
        if (errors.length > 0) return errors;
        documents.set(query, document);
      }
      const operation = getOperationAST(document, operationName);
      if (!operation) throw badInput('The document has no operation of that name.');
      checkCost({ schema, document, operation, variables }, limits);
      return { schema, document, operationName, variableValues: variables };
    } catch (error) {
      if (error instanceof GraphQLError) return [error];
      if (error instanceof RangeError) return [badInput('The query nests too deeply to be read.')];
      throw error;
    }
  };
}

/** Ends a subscription with these errors. graphql-ws sends whatever a stream throws as an `error` message. */
export class SubscriptionFailure extends Error {
  constructor(readonly errors: readonly GraphQLError[]) {
    super('The subscription failed.');
  }
}

/** Like graphql's `subscribe`, but each event runs in a context of its own, with the caller's rights as they are then. */
export async function subscribeWithFreshContexts(
  args: ExecutionArgs,
  session: SocketSession,
): Promise<AsyncIterableIterator<ExecutionResult>> {
  const source = await createSourceEventStream(args);
  const events = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : null;
  let lastState: string | undefined;

  async function next(): Promise<IteratorResult<ExecutionResult>> {
    if (!events) throw new SubscriptionFailure((source as ExecutionResult).errors ?? []);
    for (;;) {
      const event = await events.next();
      if (event.done) return event;
      const result = await execute({
        ...args,
        rootValue: event.value,
        contextValue: await session.context(),
      });
      if (!(events instanceof StateStream)) return { value: result };
      // A change that this selection does not show is no news.
      const state = JSON.stringify(result);
      if (state !== lastState) {
        lastState = state;
        return { value: result };
      }
    }
  }

  async function finish(): Promise<IteratorResult<ExecutionResult>> {
    await events?.return?.();
    return { done: true, value: undefined };
  }

  const results: AsyncIterableIterator<ExecutionResult> = {
    next: () =>
      next().catch(async (error: unknown) => {
        await finish();
        if (error instanceof RequestError && error.code === 'CURSOR_EXPIRED')
          throw new SubscriptionFailure([error]);
        // An `error` message is final for clients, whereas after a close they connect again and resume.
        if (!(error instanceof SubscriptionFailure)) session.closeBecause(error);
        throw error;
      }),
    return: finish,
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}
