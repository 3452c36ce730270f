import type { GraphQLField } from 'graphql';
import { type Problem, Rejection } from '../errors.js';
import type { JsonObject } from '../json.js';
import { errorCodesOf, recordAction } from './audit/record.js';
import { resourcesOf } from './audit/resources.js';
import type { Context } from './context.js';

export interface MutationResult {
  userErrors: Problem[];
}

/** What every mutation has in common, its audit entry included. `resolve` checks access and does the work. */
export async function runMutation(
  context: Context,
  field: GraphQLField<unknown, Context>,
  args: JsonObject,
  resolve: () => unknown,
): Promise<MutationResult> {
  const { feed } = context.runtime;
  let result: MutationResult | undefined;
  let errorCodes: string[] = [];
  try {
    // Never act on a cached answer that the log has already outdated.
    await feed.catchUp();
    context.loaders.clear();
    result = { userErrors: [], ...((await resolve()) as object) };
    errorCodes = result.userErrors.map(({ code }) => code);
    return result;
  } catch (error) {
    errorCodes = errorCodesOf(error);
    if (error instanceof Rejection) return { userErrors: error.problems };
    throw error;
  } finally {
    await recordAction(context, {
      name: field.name,
      resources: resourcesOf(field, args, result),
      errorCodes,
    });
    // The payload, and the caller's next request, must see what the mutation did.
    context.loaders.clear();
    await feed.catchUpWithOwnWrites();
  }
}
