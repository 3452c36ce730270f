import { type GraphQLField, type GraphQLFieldResolver, type GraphQLSchema, isObjectType } from 'graphql';
import { Extensions } from 'type-graphql';
import { getOrCreate } from '../../collections.js';
import type { Context } from '../context.js';
import { CHARACTERS_PER_UNIT, sizeOf } from './size.js';

export interface Cost<Root = never, Result = never> {
  /** Names the parent, if several objects can stand for it. Repeats with one parent and the same arguments share a result. */
  per?: (root: Root) => string;
  /** Spent beforehand. The resolver spends the rest itself, as it learns how much there is. */
  units: number | ((root: Root) => number);
  /** Spent afterwards, for an engine whose work shows only in what it made. */
  unitsOfResult?: (result: Result) => number;
  /** For a limit of its own that each repeat counts against too. It may throw. */
  onRepeat?: (context: Context, result: Result) => void;
  /** Set if a loader gathers its calls, which must then start together. Others run one after another. */
  isBatched?: boolean;
}

/** Marks a field that works something out, and does not merely read. */
export function Computes<Root = never, Result = never>(cost: Cost<Root, Result>): MethodDecorator {
  return Extensions({ cost });
}

type Field = GraphQLField<unknown, Context>;
type Resolver = GraphQLFieldResolver<unknown, Context>;

const UNITS_PER_RESOLVER = 10;

/** A database server answers some while another waits. SQLite never makes one wait. */
const COMPUTATIONS_AT_ONCE = { sqlite: 1, server: 4 };

/** Charges every field that has a resolver of its own. Gives their coordinates, with the cost of those that compute. */
export function chargeFields(
  schema: GraphQLSchema,
  computedFields: ReadonlySet<string>,
): Map<string, Cost<unknown, unknown> | null> {
  const costs = new Map<string, Cost<unknown, unknown> | null>();
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields()) as Field[]) {
      const coordinate = `${type.name}.${field.name}`;
      const isRoot = roots.includes(type);
      if (!field.resolve || (!isRoot && !computedFields.has(coordinate))) {
        // graphql's default reads the property too, and faster.
        field.resolve = undefined;
        continue;
      }
      const cost = field.extensions.cost as Cost<unknown, unknown> | undefined;
      if (cost && isRoot && type !== schema.getQueryType())
        throw new Error(`${coordinate} is no query, so its repeats can't share a result.`);
      costs.set(coordinate, cost ?? null);
      field.resolve = charged(cost ? computing(field.resolve, cost) : field.resolve, UNITS_PER_RESOLVER);
    }
  }
  return costs;
}

/** Arguments count too, since one large variable can be given to thousands of aliases. Measuring them is work as well. */
export function charged(resolve: Resolver, units: number): Resolver {
  const withArguments: Resolver = (source, args, context, info) =>
    after(context.budget.spend(sizeOf(args) / CHARACTERS_PER_UNIT), resolve, source, args, context, info);
  return (source, args, context, info) =>
    after(context.budget.spend(units), withArguments, source, args, context, info);
}

function after(turn: Promise<true> | undefined, resolve: Resolver, ...call: Parameters<Resolver>): unknown {
  return turn ? turn.then(() => resolve(...call)) : resolve(...call);
}

function computing(resolve: Resolver, cost: Cost<unknown, unknown>): Resolver {
  const { per, units, unitsOfResult, onRepeat, isBatched } = cost;
  return (source, args, context, info) => {
    const { budget, loaders, runtime } = context;
    const compute = async (): Promise<unknown> => {
      await budget.spend(typeof units === 'number' ? units : units(source));
      const result = await resolve(source, args, context, info);
      if (unitsOfResult) budget.charge(unitsOfResult(result));
      return result;
    };
    // Among the loaders, so that a mutation forgets them too.
    const byParent = getOrCreate(loaders, resolve, () => new Map()) as Map<
      unknown,
      Map<string, Promise<unknown>>
    >;
    const results = getOrCreate(byParent, per ? per(source) : source, () => new Map());
    const key = JSON.stringify(args);
    const known = results.get(key);
    if (known) {
      return known.then(async (result) => {
        onRepeat?.(context, result);
        // Otherwise every repeat of a list would start on its items at the moment that the result comes.
        if (Array.isArray(result)) await budget.spend(result.length);
        return result;
      });
    }
    return getOrCreate(results, key, () =>
      isBatched
        ? compute()
        : budget.inTurn(COMPUTATIONS_AT_ONCE[runtime.database.isShared ? 'server' : 'sqlite'], compute),
    );
  };
}
