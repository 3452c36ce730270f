import { execute, type GraphQLSchema, parse } from 'graphql';
import { type Context, defineLoader } from '../../platform/subgraph/context.js';
import { PUBLIC_ENTITIES } from '../federation/entities.js';

/** Whether the caller may see one of our entities, or the error that kept us from knowing. */
export type Visibility = (context: Context, typeName: string, key: string | null) => Promise<boolean | Error>;

const ENTITIES = parse(
  'query ($representations: [_Any!]!) { _entities(representations: $representations) { __typename } }',
);

/** Asks each entity's owner, through `subgraph`, which is Tollgraph as one subgraph. */
export function visibilityIn(subgraph: GraphQLSchema): Visibility {
  const loaders = new Map(
    [...PUBLIC_ENTITIES].map(([__typename, { keyField }]) => [
      __typename,
      defineLoader<string, boolean | Error>(async (context, keys) => {
        const { data, errors: [error] = [] } = await execute({
          schema: subgraph,
          document: ENTITIES,
          variableValues: { representations: keys.map((key) => ({ __typename, [keyField]: key })) },
          contextValue: context,
        });
        const found = (data?._entities ?? []) as unknown[];
        return keys.map((_, index) => (found[index] ? true : (error?.originalError ?? error ?? false)));
      }),
    ]),
  );
  return async (context, typeName, key) =>
    (key !== null &&
      (await loaders
        .get(typeName)?.(context, key)
        .catch((error: Error) => error))) ??
    false;
}
