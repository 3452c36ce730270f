import type { Client } from 'graphql-ws/client';
import { LatestCursorDocument, type LatestCursorQuery } from './operations.generated.js';
import { type ErrorDetail, type Operation, type Stop, TollgraphError, type WatchOptions } from './types.js';

/** With nobody to tell, an error is raised where the host reports unhandled ones. */
function report({ onError }: WatchOptions, error: TollgraphError): void {
  if (onError) onError(error);
  else void Promise.reject(error);
}

/** graphql-ws reads `variables` again each time that it reconnects. */
export function watch<Result, Variables>(
  socket: Client,
  operation: Operation<Result, Variables>,
  variables: Variables,
  onData: (data: Result) => void,
  options: WatchOptions,
): Stop {
  return socket.subscribe<Result>(
    { query: operation.toString(), variables: variables as Record<string, unknown> },
    {
      next({ data, errors }) {
        if (data) onData(data);
        if (errors) report(options, new TollgraphError(errors));
      },
      error(failure) {
        const { reason = 'The socket was closed.', code } = failure as { reason?: string; code?: number };
        report(
          options,
          Array.isArray(failure)
            ? new TollgraphError(failure as ErrorDetail[])
            : TollgraphError.of(code === 4403 ? 'UNAUTHENTICATED' : 'BAD_USER_INPUT', reason),
        );
      },
      complete: () => undefined,
    },
  );
}

export function watchEvents<Result extends object, Variables extends { after?: string | null }>(
  socket: Client,
  operation: Operation<Result, Variables>,
  given: Variables,
  onData: (data: Result) => void,
  options: WatchOptions,
): Stop {
  if (!/\bafter\s*:\s*\$after\b/.test(operation.toString()) || !/\bcursor\b/.test(operation.toString())) {
    throw TollgraphError.of(
      'BAD_USER_INPUT',
      'To be resumed, the subscription must pass `after: $after` and select `cursor`.',
    );
  }
  const variables = { ...given };
  const onEvent = (data: Result): void => {
    const [event] = Object.values(data) as { cursor?: string }[];
    variables.after = event?.cursor ?? variables.after;
    onData(data);
  };
  const follow = (): Stop => watch(socket, operation, variables, onEvent, options);
  if (variables.after != null) return follow();

  // Without a cursor to start from, what came during a reconnection before the first event would be missed.
  let stopFollowing: Stop | undefined;
  const start = ({ latestCursor }: LatestCursorQuery): void => {
    variables.after ??= latestCursor;
    stopFollowing ??= follow();
  };
  const stopAsking = watch(socket, LatestCursorDocument, {}, start, options);
  return () => {
    stopAsking();
    stopFollowing?.();
  };
}
