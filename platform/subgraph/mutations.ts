import { type Problem, Rejection } from '../errors.js';
import type { Context } from './context.js';

export interface MutationResult {
  userErrors: Problem[];
}

/** What every mutation has in common. `resolve` checks access and does the work. */
export async function runMutation(context: Context, resolve: () => unknown): Promise<MutationResult> {
  const { feed } = context.runtime;
  // Never act on a cached answer that the log has already outdated.
  await feed.catchUp();
  context.loaders.clear();
  try {
    return { userErrors: [], ...((await resolve()) as object) };
  } catch (error) {
    if (error instanceof Rejection) return { userErrors: error.problems };
    throw error;
  } finally {
    // The payload, and the caller's next request, must see what the mutation did.
    context.loaders.clear();
    await feed.catchUpWithOwnWrites();
  }
}
