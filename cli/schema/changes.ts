import { CriticalityLevel, diff } from '@graphql-inspector/core';
import type { GraphQLSchema } from 'graphql';
import type { SchemaProblem } from './problems.js';

/** The changes that would break a program written against `released`. */
export async function breakingChanges(released: GraphQLSchema, api: GraphQLSchema): Promise<SchemaProblem[]> {
  return (await diff(released, api))
    .filter(({ criticality }) => criticality.level === CriticalityLevel.Breaking)
    .map(({ path, message }) => ({ coordinate: path, message }));
}
