import { type GraphQLResolveInfo, isNonNullType } from 'graphql';
import { RequestError } from '../../platform/errors.js';
import type { Context } from '../../platform/subgraph/context.js';

/**
 * The value of a field of an entity that one subgraph pointed at and its `owner` hides, as when a key may read
 * a subscription and not its plan. Where null is no answer, graphql would report a fault of ours.
 */
export function hiddenField(
  owner: string,
  { caller }: Context,
  info: GraphQLResolveInfo,
): null | RequestError {
  if (!isNonNullType(info.returnType)) return null;
  return new RequestError(
    caller.kind === 'anonymous' ? 'UNAUTHENTICATED' : 'FORBIDDEN',
    `This \`${info.parentType.name}\` needs a backend key with the scope ${owner}:read.`,
  );
}
