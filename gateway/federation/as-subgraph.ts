import {
  assertUnionType,
  extendSchema,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  parse,
} from 'graphql';
import { getOrCreate, groupBy } from '../../platform/collections.js';
import { badInput, RequestError } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import type { Context } from '../../platform/subgraph/context.js';
import { charged } from '../../platform/subgraph/cost/fields.js';
import type { Router } from '../graphql/prepared-documents.js';
import { gatewaySettings } from '../settings.js';
import { asKey, type EntityLoader, type OwnRouter, PUBLIC_ENTITIES } from './entities.js';
import { tollgraphSdl } from './schema-files.js';

const UNITS_PER_CALL = 10;
const UNITS_PER_ENTITY = 10;

const ENTITY_NAMES = [...PUBLIC_ENTITIES.keys()];

const FEDERATION_FIELDS = `
  scalar _Any
  union _Entity = ${ENTITY_NAMES.join(' | ')}
  type _Service { sdl: String! }
  extend type Query {
    _entities(representations: [_Any!]!): [_Entity]!
    _service: _Service!
  }`;

const routers = new WeakMap<OwnRouter, Router>();
const typeNames = new WeakMap<object, string>();

/** All of Tollgraph as one Federation 2 subgraph: for `/subgraph`, and for joining a team's subgraphs to it. */
export function asSubgraph(own: OwnRouter): Router {
  return getOrCreate(routers, own, () => ({ ...own, schema: withFederationFields(own) }));
}

function withFederationFields(own: OwnRouter): GraphQLSchema {
  const schema = extendSchema(own.schema, parse(FEDERATION_FIELDS));
  // The router of split mode keeps there how to join its subgraphs.
  schema.extensions = own.schema.extensions;
  const { _entities, _service } = schema.getQueryType()?.getFields() as Record<
    '_entities' | '_service',
    GraphQLField<unknown, Context>
  >;
  assertUnionType(schema.getType('_Entity')).resolveType = (value: object) => typeNames.get(value);
  _entities.resolve = charged(
    (_root, { representations }: { representations: unknown[] }, context, info) =>
      resolveEntities(own.loadEntities, representations, context, info),
    UNITS_PER_CALL,
  );
  _service.resolve = (_root, _args, { runtime, caller }) => {
    if (caller.kind === 'backend' || runtime.settings.read(gatewaySettings).introspection)
      return { sdl: tollgraphSdl() };
    throw new RequestError(
      caller.kind === 'anonymous' ? 'UNAUTHENTICATED' : 'FORBIDDEN',
      'While introspection is off, `_service` needs a backend key.',
    );
  };
  return schema;
}

/** Only the key of a representation is read, so its other fields can't pass for ours. */
async function resolveEntities(
  load: EntityLoader,
  representations: readonly unknown[],
  context: Context,
  info: GraphQLResolveInfo,
): Promise<unknown[]> {
  await context.budget.spend(representations.length * UNITS_PER_ENTITY);
  const asked = representations.map((representation, index) => {
    const fields = isJsonObject(representation) ? representation : {};
    const typeName = typeof fields.__typename === 'string' ? fields.__typename : '';
    const entity = PUBLIC_ENTITIES.get(typeName);
    if (!entity)
      throw badInput(`Representation ${index} needs a \`__typename\` among ${ENTITY_NAMES.join(', ')}.`);
    const key = asKey(fields[entity.keyField]);
    if (key === null)
      throw badInput(`Representation ${index} needs the ${typeName}'s \`${entity.keyField}\`.`);
    return { index, key, entity: { ...entity, typeName } };
  });

  const results = new Array<unknown>(asked.length);
  const loads = [...groupBy(asked, ({ entity }) => entity.typeName).values()].map(async (group) => {
    const [{ entity }] = group as [(typeof group)[number]];
    const values = await load(
      entity,
      group.map(({ key }) => key),
      context,
      info,
    );
    group.forEach(({ index }, place) => {
      const value = (results[index] = values[place] ?? null);
      if (isJsonObject(value)) typeNames.set(value, entity.typeName);
    });
  });
  await Promise.all(loads);
  return results;
}
