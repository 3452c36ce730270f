import type { ExecutionRequest } from '@graphql-tools/utils';
import {
  type ExecutionResult,
  type GraphQLObjectType,
  type GraphQLSchema,
  OperationTypeNode,
  print,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../platform/collections.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { GatewayContext } from '../graphql/operations.js';
import type { ForeignClient } from './client.js';
import { EntityBatch } from './entity-batch.js';
import { ReplyErrors } from './errors.js';
import { type Gates, refusalFor } from './gates.js';
import { ReplyCopier } from './reply.js';
import { ForeignRequest } from './request.js';
import type { Requirements } from './requirements.js';
import type { Visibility } from './visibility.js';

interface Border {
  client: ForeignClient;
  /** The subgraph's own schema, as the router knows it. */
  schema: GraphQLSchema;
  gates: Gates;
  requirements: Requirements;
  visibility: Visibility;
}

/**
 * All that passes between the router and a foreign subgraph passes here, whatever plan led to it.
 *
 * 1. `@entitled` fields that the caller may not have are taken out of the operation.
 * 2. Entities of ours that the caller may not see are taken out of its variables.
 * 3. Of the reply, only what was asked for is kept, with its errors made fit to show.
 * 4. Entities of ours that it points at, and that the caller may not see, are taken out of the reply.
 */
export function foreignExecutor({
  client,
  schema,
  gates,
  requirements,
  visibility,
}: Border): (request: ExecutionRequest) => Promise<ExecutionResult> {
  const requests = new LRUCache<string, ForeignRequest>({
    maxSize: 500_000,
    sizeCalculation: (_, text) => text.length + 100,
  });

  return async ({ document, variables: given = {}, context: anyContext, operationType }) => {
    const context = anyContext as GatewayContext;
    const isVisible = (typeName: string, key: string | null): Promise<boolean | Error> =>
      visibility(context, typeName, key);
    const request = getOrCreate<string, ForeignRequest>(
      requests,
      print(document),
      () => new ForeignRequest(schema, document, gates),
    );
    const refused = await refusedFields(context, request, gates);
    const { query, variableNames } = request.without(refused);
    const variables: JsonObject = Object.fromEntries(
      Object.entries(given as JsonObject).filter(([name]) => variableNames.has(name)),
    );

    const rootFields = request.shape.fieldsOf(request.shape.namedType as GraphQLObjectType);
    const batches = new Map<string, EntityBatch>();
    const selections = [...rootFields].map(async ([responseKey, shape]) => {
      if (shape.namedType.name !== '_Entity') return;
      const batch = new EntityBatch(shape, refused, requirements);
      batches.set(responseKey, batch);
      await batch.select(variables[batch.variableName] as JsonObject[], isVisible);
      variables[batch.variableName] = batch.sent;
    });
    await Promise.all(selections);

    const isMutation = operationType === OperationTypeNode.MUTATION;
    const isNeeded = [...rootFields.keys()].some(
      (responseKey) => batches.get(responseKey)?.sent.length !== 0,
    );
    const reply = isNeeded
      ? await client.call(context, query, variables, isMutation).catch((error: Error) => error)
      : {};
    if (isMutation) await forgetReads(context);

    const source = !(reply instanceof Error) && isJsonObject(reply.data) ? reply.data : {};
    const errors = new ReplyErrors(client.name, source, reply instanceof Error ? [] : reply.errors);
    const copier = new ReplyCopier(client.name, errors, refused);
    const data: JsonObject = {};
    for (const [responseKey, shape] of rootFields) {
      const [batch, value] = [batches.get(responseKey), source[responseKey]];
      const failure = (): Error =>
        reply instanceof Error
          ? reply
          : (errors.at(source, responseKey, shape) ??
            new Error(`The ${client.name} subgraph gave no ${shape.coordinate}.`));
      if (batch) {
        const isWhole =
          batch.sent.length === 0 || (Array.isArray(value) && value.length === batch.sent.length);
        data[responseKey] = batch.results(isWhole ? (value as unknown[]) : failure(), copier, errors);
      } else if (value === undefined) data[responseKey] = failure();
      else copier.copy(source, data, responseKey, shape);
    }
    await copier.hideReferences(isVisible);
    return { data };
  };
}

async function refusedFields(
  context: GatewayContext,
  { gated }: ForeignRequest,
  gates: Gates,
): Promise<Map<string, Error>> {
  const refused = new Map<string, Error>();
  const checks = [...gated].map(async (coordinate) => {
    const refusal = await refusalFor(context, gates.get(coordinate) ?? []);
    if (refusal) refused.set(coordinate, refusal);
  });
  await Promise.all(checks);
  return refused;
}

/** A team's mutation may have called Tollgraph itself, and the rest of the operation must see what it did. */
async function forgetReads({ runtime, loaders }: GatewayContext): Promise<void> {
  await runtime.feed.catchUp().catch(() => undefined);
  loaders.clear();
}
