import {
  buildSchema,
  defaultFieldResolver,
  getNamedType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLSchema,
  isAbstractType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import type { BuiltSubgraph } from '../../platform/subgraph/build.js';
import type { Context } from '../../platform/subgraph/context.js';
import { chargeObjects } from '../../platform/subgraph/cost/objects.js';
import type { EntityLoader } from './entities.js';
import { hiddenField } from './hidden.js';
import { refuseUnsupportedFederation } from './in-process-limits.js';

type Field = GraphQLField<unknown, Context>;
type Resolver = GraphQLFieldResolver<unknown, Context>;

/** An entity as the subgraph that returned it knows it, and as the others do once they have been asked. */
class EntityValue {
  private elsewhere?: Map<BuiltSubgraph, Promise<object | null>>;

  constructor(
    readonly origin: BuiltSubgraph,
    readonly value: Record<string, unknown>,
  ) {}

  in(subgraph: BuiltSubgraph, typeName: string, context: Context): Promise<object | null> {
    return getOrCreate((this.elsewhere ??= new Map()), subgraph, async () => {
      const reference = subgraph.references.get(typeName);
      return (await reference?.load(context, String(this.value[reference.keyField]))) ?? null;
    }) as Promise<object | null>;
  }
}

/**
 * The API schema with each field wired straight to the resolver of the subgraph that owns it. It does what
 * a router does, crossing between subgraphs only through their reference resolvers, with no query plan
 * and no serializing in between. It implements only a part of Federation, and refuses subgraphs that need more.
 */
export function inProcessSchema(apiSdl: string, subgraphs: readonly BuiltSubgraph[]): GraphQLSchema {
  refuseUnsupportedFederation(subgraphs);
  const schema = buildSchema(apiSdl);
  const entityNames = new Set(subgraphs.flatMap(({ references }) => [...references.keys()]));

  for (const type of Object.values(schema.getTypeMap())) {
    if (type.name.startsWith('__') || isSpecifiedScalarType(type)) continue;
    const declared = subgraphs.map((subgraph) => subgraph.schema.getType(type.name)).find(Boolean);
    if (isScalarType(type) && isScalarType(declared)) {
      Object.assign(type, {
        serialize: declared.serialize,
        parseValue: declared.parseValue,
        parseLiteral: declared.parseLiteral,
      });
    } else if (isAbstractType(type) && isAbstractType(declared)) {
      type.resolveType = declared.resolveType;
    } else if (isObjectType(type)) {
      for (const field of Object.values(type.getFields()) as Field[])
        wire(type, field, subgraphs, entityNames);
    }
  }
  return chargeObjects(schema);
}

export function inProcessEntities(subgraphs: readonly BuiltSubgraph[]): EntityLoader {
  return ({ typeName, owner }, keys, context) => {
    const subgraph = subgraphs.find(({ name }) => name === owner) as BuiltSubgraph;
    const reference = subgraph.references.get(typeName);
    return Promise.all(keys.map(async (key) => asEntities(subgraph, await reference?.load(context, key))));
  };
}

function wire(
  type: GraphQLObjectType,
  field: Field,
  subgraphs: readonly BuiltSubgraph[],
  entityNames: ReadonlySet<string>,
): void {
  const returnsEntity = entityNames.has(getNamedType(field.type).name);
  const resolvers = new Map<BuiltSubgraph, Resolver>();
  for (const subgraph of subgraphs) {
    const declaring = subgraph.schema.getType(type.name);
    const declared = isObjectType(declaring)
      ? (declaring.getFields()[field.name] as Field | undefined)
      : undefined;
    if (!declared) continue;
    const resolve: Resolver = declared.resolve ?? defaultFieldResolver;
    resolvers.set(subgraph, returnsEntity ? (...call) => asEntities(subgraph, resolve(...call)) : resolve);
    field.subscribe ??= declared.subscribe;
  }

  const [[owner, resolveInOwner]] = [...resolvers] as [[BuiltSubgraph, Resolver]];
  field.resolve = !entityNames.has(type.name)
    ? resolveInOwner
    : (source, args, context, info) => {
        const entity = source as EntityValue;
        const resolveInOrigin = resolvers.get(entity.origin);
        if (resolveInOrigin) return resolveInOrigin(entity.value, args, context, info);
        return entity
          .in(owner, type.name, context)
          .then((value) =>
            value ? resolveInOwner(value, args, context, info) : hiddenField(owner.name, context, info),
          );
      };
}

function asEntities(origin: BuiltSubgraph, result: unknown): unknown {
  if (result == null || result instanceof Error) return result;
  if (result instanceof Promise) return result.then((settled) => asEntities(origin, settled));
  if (Array.isArray(result)) return result.map((item) => asEntities(origin, item));
  return new EntityValue(origin, result as Record<string, unknown>);
}
