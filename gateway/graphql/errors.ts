import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { isTransient } from '../../platform/database/errors.js';
import type { Logger } from '../../platform/logger.js';

/** Stitching wraps an error more than once. */
function causeOf(error: Error): Error {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

/** What a caller sees of an error. A fault of ours goes to the log, and the caller gets only the request's id. */
export function presentError(error: GraphQLError, requestId: string, logger: Logger): GraphQLFormattedError {
  const { message, locations, path, extensions } = error.toJSON();
  const cause = causeOf(error);
  // An error with no path arose before any resolver ran, so it is about the request itself.
  if (cause instanceof GraphQLError || path === undefined) {
    const { http, ...shown } = extensions ?? {};
    return { message, locations, path, extensions: { code: 'BAD_USER_INPUT', ...shown } };
  }
  logger.error({ err: cause, requestId, path }, 'A field failed.');
  return isTransient(cause)
    ? {
        message: `This is unavailable for now. Try again. Request ${requestId}.`,
        locations,
        path,
        extensions: { code: 'UNAVAILABLE', requestId },
      }
    : {
        message: `Internal error. Request ${requestId}.`,
        locations,
        path,
        extensions: { code: 'INTERNAL_SERVER_ERROR', requestId },
      };
}
