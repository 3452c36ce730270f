import { delegateToSchema, type SubschemaConfig } from '@graphql-tools/delegate';
import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import { type ExecutionRequest, isPromise } from '@graphql-tools/utils';
import {
  execute,
  type ExecutionResult,
  type GraphQLField,
  type GraphQLSchema,
  isNonNullType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  OperationTypeNode,
  print,
} from 'graphql';
import type { BuiltSubgraph } from '../../platform/subgraph/build.js';
import type { Context } from '../../platform/subgraph/context.js';
import { charged } from '../../platform/subgraph/cost/fields.js';
import { chargeObjects } from '../../platform/subgraph/cost/objects.js';
import { CHARACTERS_PER_UNIT, sizeOf } from '../../platform/subgraph/cost/size.js';
import * as scalars from '../../platform/subgraph/scalars.js';
import type { SubgraphName } from '../../platform/runtime/peers.js';
import { adaptForStitching } from './adapt-document.js';
import type { EntityLoader, OwnRouter } from './entities.js';
import { hiddenField } from './hidden.js';

/** Working out what to ask a subgraph. */
const UNITS_PER_ROOT_FIELD = 100;

/** The router of a gateway whose subgraphs are elsewhere. Only its own, `operations`, runs in this process. */
export function stitchedRouter(supergraphSdl: string, operations: BuiltSubgraph): OwnRouter {
  const subschemas = new Map<SubgraphName, SubschemaConfig>();
  const owners = new Map<string, SubgraphName>();
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl,
    onSubschemaConfig(subschema) {
      const name = subschema.name.toLowerCase() as SubgraphName;
      subschemas.set(name, subschema);
      const executor = (request: ExecutionRequest): Promise<ExecutionResult> =>
        name === 'operations' ? runLocally(operations, request) : runRemotely(name, request);
      subschema.executor = executor as typeof subschema.executor;
      for (const typeName of Object.keys(subschema.merge ?? {})) {
        const type = subschema.schema.getType(typeName);
        for (const field of isObjectType(type) ? Object.keys(type.getFields()) : [])
          owners.set(`${typeName}.${field}`, name);
      }
      // Aliased root fields then reach a subgraph as one request, and share the limits that it keeps for each.
      subschema.batch = name !== 'operations';
    },
  });
  explainHiddenEntities(schema, owners);
  notePaidArguments(schema);
  finishStitching(schema, operations.schema);
  return { schema, adaptDocument: adaptForStitching, loadEntities: remoteEntities(subschemas) };
}

/** Gives a stitched schema our scalars and our budget, and the streams that `streams` has. */
export function finishStitching(schema: GraphQLSchema, streams: GraphQLSchema): void {
  checkScalarsAtTheGateway(schema);
  chargeObjects(schema);
  for (const field of Object.values(schema.getQueryType()?.getFields() ?? {}))
    field.resolve &&= charged(field.resolve, UNITS_PER_ROOT_FIELD);

  // The source of each stream stays the gateway's own, and each of its events is then routed like a query.
  const sources = streams.getSubscriptionType()?.getFields() ?? {};
  for (const field of Object.values(schema.getSubscriptionType()?.getFields() ?? {})) {
    field.resolve = field.subscribe;
    field.subscribe = sources[field.name]?.subscribe;
  }
}

/** The units that a request has paid here for its root fields' arguments, which the subgraph will charge again. */
const paidForArguments = new WeakMap<Context['budget'], number>();

function notePaidArguments(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getQueryType()?.getFields() ?? {})) {
    const { resolve } = field;
    if (!resolve) continue;
    field.resolve = (source, args: object, context: Context, info) => {
      const { budget } = context;
      paidForArguments.set(budget, (paidForArguments.get(budget) ?? 0) + sizeOf(args) / CHARACTERS_PER_UNIT);
      return resolve(source, args, context, info);
    };
  }
}

function remoteEntities(subschemas: ReadonlyMap<SubgraphName, SubschemaConfig>): EntityLoader {
  return async ({ typeName, keyField, owner }, keys, context, info) => {
    const found: unknown = await delegateToSchema({
      schema: subschemas.get(owner) as SubschemaConfig,
      operation: OperationTypeNode.QUERY,
      fieldName: '_entities',
      args: { representations: keys.map((key) => ({ __typename: typeName, [keyField]: key })) },
      context,
      info,
    });
    return Array.isArray(found) ? Promise.all(found) : keys.map(() => found);
  };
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
  const { runtime, caller, origin, budget } = request.context as Context;
  const variables = (request.variables ?? {}) as Record<string, unknown>;
  const send = async (): Promise<ExecutionResult> => {
    await budget.spend(0);
    const paid = paidForArguments.get(budget) ?? 0;
    const { data, errors, extensions } = await runtime.peers.send(name, {
      query: print(request.document),
      variables,
      caller,
      origin,
      workLeft: budget.limit - budget.spent + paid,
    });
    const work = Number(extensions?.work ?? 0);
    const unused = paidForArguments.get(budget) ?? 0;
    paidForArguments.set(budget, Math.max(0, unused - work));
    budget.charge(Math.max(0, work - unused));
    return { data, errors };
  };
  // Calls that run side by side may each spend all that is left, so those of a large request take turns.
  const result = await (budget.isModest ? send() : budget.inTurn(1, send));
  // Once this gateway has heard of the change, so will every subgraph that it asks next.
  if (request.operationType === OperationTypeNode.MUTATION)
    await runtime.feed.catchUp().catch(() => undefined);
  return result;
}

/** `owners` has the subgraph of each entity's fields. Stitching leaves those of a hidden entity without a value. */
function explainHiddenEntities(schema: GraphQLSchema, owners: ReadonlyMap<string, SubgraphName>): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields()) as GraphQLField<unknown, Context>[]) {
      const [owner, resolve] = [owners.get(`${type.name}.${field.name}`), field.resolve];
      if (!owner || !resolve || !isNonNullType(field.type)) continue;
      field.resolve = (source, args, context, info) => {
        const explain = (value: unknown): unknown => value ?? hiddenField(owner, context, info);
        const value = resolve(source, args, context, info);
        return isPromise(value) ? value.then(explain) : explain(value);
      };
    }
  }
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
