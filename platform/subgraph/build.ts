import 'reflect-metadata';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { printSchemaWithDirectives } from '@graphql-tools/utils';
import {
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  isObjectType,
  parse,
} from 'graphql';
import { buildSchemaSync, createResolversMap, type PubSub } from 'type-graphql';
import { type AccessRule, enforce } from '../access/rules.js';
import type { JsonObject } from '../json.js';
import type { SubgraphName } from '../runtime/peers.js';
import { computedFields } from './computed-fields.js';
import type { Context } from './context.js';
import { requireCustomerKeys } from './customer-keys.js';
import { chargeFields, type Cost } from './cost/fields.js';
import { chargeObjects } from './cost/objects.js';
import { FEDERATION_LINK, refuseOtherDirectives } from './directives.js';
import type { Reference } from './entities.js';
import { runMutation } from './mutations.js';
import type { ResolverClass } from './module.js';

export interface BuiltSubgraph {
  name: SubgraphName;
  sdl: string;
  /** A standard Apollo Federation 2 subgraph. */
  schema: GraphQLSchema;
  references: ReadonlyMap<string, Reference>;
  /** The rule of each root field, by coordinate, such as `Query.user`. */
  rules: ReadonlyMap<string, AccessRule>;
  computedFields: ReadonlySet<string>;
  /** Each field that has a resolver, by coordinate. Its cost is null unless it computes. */
  costs: ReadonlyMap<string, Cost | null>;
}

type Resolver = GraphQLFieldResolver<unknown, Context>;

/** type-graphql insists on one, but never uses it for subscriptions that bring their own source. */
const NO_PUB_SUB = {} as PubSub;

export function buildSubgraph(
  name: SubgraphName,
  resolverClasses: readonly ResolverClass[],
  references: readonly Reference[],
): BuiltSubgraph {
  const declared = buildSchemaSync({
    resolvers: resolverClasses as [ResolverClass],
    orphanedTypes: references.map(({ entity }) => entity),
    pubSub: NO_PUB_SUB,
    skipCheck: true,
    validate: false,
  });
  const rules = guardRootFields(declared);
  const computed = computedFields(resolverClasses);
  const costs = chargeFields(declared, computed);
  const byType = new Map(references.map((entry) => [entry.typeName, entry]));
  requireReferences(declared, byType);

  const resolvers = createResolversMap(declared) as Record<string, object>;
  for (const entry of references) {
    // Async, because a synchronous throw would fail every entity in the batch.
    const __resolveReference = async (
      representation: Record<string, unknown>,
      context: Context,
    ): Promise<object | null> => entry.load(context, String(representation[entry.keyField]));
    resolvers[entry.typeName] = { ...resolvers[entry.typeName], __resolveReference };
  }
  const sdl = `${FEDERATION_LINK}\n\n${printSchemaWithDirectives(declared)}\n`;
  const typeDefs = parse(sdl);
  refuseOtherDirectives(name, typeDefs);
  const schema = chargeObjects(buildSubgraphSchema({ typeDefs, resolvers: resolvers as never }));
  return { name, sdl, schema, references: byType, rules, computedFields: computed, costs };
}

function guardRootFields(schema: GraphQLSchema): Map<string, AccessRule> {
  const rules = new Map<string, AccessRule>();
  for (const root of [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()]) {
    for (const field of Object.values(root?.getFields() ?? {}) as GraphQLField<unknown, Context>[]) {
      const coordinate = `${root?.name}.${field.name}`;
      const rule = field.extensions.access as AccessRule | undefined;
      if (!rule) throw new Error(`${coordinate} has no access rule. Give it one with @Allow.`);
      rules.set(coordinate, rule);

      const guarded =
        (resolve: Resolver | undefined): Resolver =>
        (source, args, context, info) => {
          enforce(rule, context.caller, `\`${field.name}\``);
          return resolve?.(source, args, context, info);
        };
      const isMutation = root === schema.getMutationType();
      const resolve = guarded(
        isMutation && !field.extensions.reviewsOwnKeys ? withKeysReviewed(field) : field.resolve,
      );
      if (field.subscribe) field.subscribe = guarded(field.subscribe);
      field.resolve = isMutation
        ? (source, args, context, info) =>
            runMutation(context, field, args as JsonObject, () => resolve(source, args, context, info))
        : resolve;
    }
  }
  return rules;
}

function withKeysReviewed({ args: parameters, resolve }: GraphQLField<unknown, Context>): Resolver {
  return async (source, args, context, info) => {
    await requireCustomerKeys(context.runtime, parameters, args as JsonObject);
    return resolve?.(source, args, context, info);
  };
}

/** With no reference resolver, federation would hand out an entity to anyone who names its key. */
function requireReferences(schema: GraphQLSchema, references: ReadonlyMap<string, Reference>): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    const key = type.astNode?.directives?.find(({ name }) => name.value === 'key');
    const isStub = key?.arguments?.some(({ name }) => name.value === 'resolvable');
    if (key && !isStub && !references.has(type.name)) {
      throw new Error(`The entity ${type.name} has no access rule. Give its module a reference for it.`);
    }
  }
}
