import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import type { ExecutionRequest } from '@graphql-tools/utils';
import {
  defaultFieldResolver,
  execute,
  type ExecutionResult,
  type GraphQLField,
  type GraphQLSchema,
  isObjectType,
  OperationTypeNode,
  parse,
} from 'graphql';
import { SettingsError } from '../../platform/config/settings.js';
import { messageOf } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Context } from '../../platform/subgraph/context.js';
import { adaptForStitching } from '../federation/adapt-document.js';
import { asSubgraph } from '../federation/as-subgraph.js';
import type { OwnRouter } from '../federation/entities.js';
import { splitSettings } from '../federation/settings.js';
import { finishStitching } from '../federation/stitched.js';
import type { Router } from '../graphql/prepared-documents.js';
import { gatewaySettings } from '../settings.js';
import { joinFieldsIn } from './aliases.js';
import { audited } from './audit.js';
import { ForeignClient } from './client.js';
import { dispatchBetween } from './dispatch.js';
import { foreignExecutor } from './executor.js';
import { type Gates, gatesIn, refusalFor } from './gates.js';
import { requirementsOf, withRequirementsApart } from './requirements.js';
import { foreignSettings, secretOf, settingsOfSubgraph } from './settings.js';
import { foreignSubgraphsIn } from './supergraph-file.js';
import { visibilityIn } from './visibility.js';

type Field = GraphQLField<unknown, Context>;

/** The router of the whole graph, in which all of Tollgraph is one subgraph and the team's are the others. */
export function joinedRouter(runtime: Runtime, own: OwnRouter, supergraphSdl: string): Router {
  const clients = connect(runtime, supergraphSdl);
  try {
    return stitch(own, supergraphSdl, clients);
  } catch (error) {
    throw new SettingsError([
      `${foreignSettings.supergraphSdl.variable} names a file that can't be served: ${messageOf(error)}`,
    ]);
  }
}

function stitch(own: OwnRouter, supergraphSdl: string, clients: ReadonlyMap<string, ForeignClient>): Router {
  const supergraph = parse(supergraphSdl, { noLocation: true });
  const tollgraph = asSubgraph(own).schema;
  const [gates, visibility] = [gatesIn(supergraph), visibilityIn(tollgraph)];
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl: withRequirementsApart(supergraph),
    // Its cache would give a later mutation's payload what an earlier one had read.
    batchDelegateOptions: { cache: false },
    onSubschemaConfig(subschema) {
      const client = clients.get(subschema.name);
      const executor = client
        ? foreignExecutor({
            client,
            schema: subschema.schema,
            gates,
            requirements: requirementsOf(supergraph, subschema.name),
            visibility,
          })
        : (request: ExecutionRequest) => runInTollgraph(tollgraph, request);
      subschema.executor = executor as typeof subschema.executor;
      subschema.batch = client !== undefined;
    },
  });
  finishStitching(schema, own.schema);
  guardFields(schema, gates);
  const ownMutations = own.schema.getMutationType()?.getFields() ?? {};
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {}) as Field[])
    if (!(field.name in ownMutations)) field.resolve = audited(field, field.resolve ?? defaultFieldResolver);
  return {
    schema,
    adaptDocument: adaptForStitching,
    dispatch: dispatchBetween(own.schema, joinFieldsIn(supergraph)),
  };
}

/** By each subgraph's value in the supergraph's enum, which is what the stitching calls it. */
function connect(runtime: Runtime, supergraphSdl: string): Map<string, ForeignClient> {
  const { settings } = runtime;
  const subgraphs = foreignSubgraphsIn(supergraphSdl);
  settings.check(subgraphs.map(({ name }) => settingsOfSubgraph(name)));
  const taken = new Set([settings.read(gatewaySettings).adminKey]);
  if (settings.has(splitSettings.secret)) taken.add(settings.read(splitSettings).secret);

  const entries = subgraphs.map(({ graph, name, url }): [string, ForeignClient] => {
    const [group, secret] = [settingsOfSubgraph(name), secretOf(name, settings)];
    if (taken.has(secret))
      throw new SettingsError([
        `${group.secret.variable} must differ from the admin key and from every other subgraph's secret.`,
      ]);
    taken.add(secret);
    return [graph, new ForeignClient(runtime, name, settings.read(group).url ?? new URL(url), secret)];
  });
  return new Map(entries);
}

async function runInTollgraph(schema: GraphQLSchema, request: ExecutionRequest): Promise<ExecutionResult> {
  const context = request.context as Context;
  const result = await execute({
    schema,
    document: request.document,
    variableValues: request.variables as Record<string, unknown> | undefined,
    contextValue: context,
    // A copy, since the router of split mode caches by the root value.
    rootValue: { ...(request.info?.rootValue as object | undefined) },
  });
  // Split, the mutation has cleared only its own process's loaders, and not what is known here of access.
  if (request.operationType === OperationTypeNode.MUTATION) context.loaders.clear();
  return result;
}

/** The executor keeps a refused field from its subgraph. This keeps a root field from being planned at all. */
function guardFields(schema: GraphQLSchema, gates: Gates): void {
  for (const [coordinate, features] of gates) {
    const [typeName = '', fieldName = ''] = coordinate.split('.');
    const type = schema.getType(typeName);
    const field = isObjectType(type) ? (type.getFields()[fieldName] as Field | undefined) : undefined;
    if (!field) continue;
    const resolve = field.resolve ?? defaultFieldResolver;
    field.resolve = async (source, args, context, info) =>
      (await refusalFor(context, features)) ?? resolve(source, args, context, info);
  }
}
