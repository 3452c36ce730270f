import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import type { ExecutionRequest } from '@graphql-tools/utils';
import {
  execute,
  type ExecutionResult,
  type GraphQLSchema,
  isScalarType,
  isSpecifiedScalarType,
  OperationTypeNode,
  print,
} from 'graphql';
import type { BuiltSubgraph } from '../../platform/subgraph/build.js';
import type { Context } from '../../platform/subgraph/context.js';
import * as scalars from '../../platform/subgraph/scalars.js';
import type { SubgraphName } from '../../platform/runtime/peers.js';
import { moveConditionsToFragments } from '../graphql/conditions.js';
import type { Router } from '../graphql/prepared-documents.js';

/** The router of a gateway whose subgraphs are elsewhere. Only its own, `operations`, runs in this process. */
export function stitchedRouter(supergraphSdl: string, operations: BuiltSubgraph): Router {
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl,
    onSubschemaConfig(subschema) {
      const name = subschema.name.toLowerCase() as SubgraphName;
      const executor = (request: ExecutionRequest): Promise<ExecutionResult> =>
        name === 'operations' ? runLocally(operations, request) : runRemotely(name, request);
      subschema.executor = executor as typeof subschema.executor;
      // Aliased root fields then reach a subgraph as one request, and share the limits that it keeps for each.
      subschema.batch = name !== 'operations';
    },
  });
  checkScalarsAtTheGateway(schema);

  // The source of each stream stays the gateway's own, and each of its events is then routed like a query.
  const sources = operations.schema.getSubscriptionType()?.getFields() ?? {};
  for (const field of Object.values(schema.getSubscriptionType()?.getFields() ?? {})) {
    field.resolve = field.subscribe;
    field.subscribe = sources[field.name]?.subscribe;
  }
  return { schema, adaptDocument: moveConditionsToFragments };
}

async function runLocally({ schema }: BuiltSubgraph, request: ExecutionRequest): Promise<ExecutionResult> {
  const rootValue: unknown = request.info?.rootValue;
  return execute({
    schema,
    document: request.document,
    variableValues: request.variables as Record<string, unknown> | undefined,
    contextValue: request.context,
    rootValue,
  });
}

async function runRemotely(name: SubgraphName, request: ExecutionRequest): Promise<ExecutionResult> {
  const { runtime, caller, origin } = request.context as Context;
  const variables = (request.variables ?? {}) as Record<string, unknown>;
  const result = await runtime.peers.send(name, {
    query: print(request.document),
    variables,
    caller,
    origin,
  });
  // Once this gateway has heard of the change, so will every subgraph that it asks next.
  if (request.operationType === OperationTypeNode.MUTATION)
    await runtime.feed.catchUp().catch(() => undefined);
  return result;
}

/** Stitching would pass any value on unchecked, and read a number literal as a float. */
function checkScalarsAtTheGateway(schema: GraphQLSchema): void {
  for (const own of Object.values(scalars)) {
    const type = schema.getType(own.name);
    if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
    // Stitching also calls this on results, and a computed amount has padding and may have more digits than an input.
    type.parseValue = (value) =>
      own === scalars.DecimalScalar && typeof value === 'string'
        ? value
        : own.serialize(own.parseValue(value));
    type.parseLiteral = (node, variables) => own.serialize(own.parseLiteral(node, variables));
  }
}
