import type { Connection } from './connection.js';
import { type Operation, textOf } from './documents.js';
import { LatestCursorDocument, type LatestCursorQuery } from './operations.generated.js';
import { type Stop, TollgraphError, type WatchOptions } from './types.js';

/** With nobody to tell, or if telling fails, an error is raised where the host reports unhandled ones. */
function report({ onError }: WatchOptions, error: TollgraphError): void {
  void new Promise((resolve, reject) => (onError ? resolve(onError(error)) : reject(error)));
}

/** `variables` is read again each time that the watch starts on a socket. */
export function watch<Result, Variables>(
  connection: Connection,
  operation: Operation<Result, Variables>,
  variables: Variables,
  onData: (data: Result) => void,
  options: WatchOptions,
): Stop {
  let hasData = false;
  let waitsBecause: string | undefined;
  // One watch's failure must not hold up the others.
  const guarded = (call: () => void): void => {
    try {
      call();
    } catch (error) {
      report(options, TollgraphError.of('UNKNOWN', `A watch's callback failed: ${String(error)}`));
    }
  };
  return connection.add({
    payload: { query: textOf(operation), variables },
    next({ data, errors }) {
      hasData ||= Boolean(data);
      waitsBecause = undefined;
      if (data) guarded(() => onData(data as Result));
      if (errors) report(options, new TollgraphError(errors));
    },
    end(errors) {
      if (errors) report(options, new TollgraphError(errors));
    },
    waitsForToken(errors) {
      const error = new TollgraphError(errors);
      if (options.onError && error.code !== waitsBecause) report(options, error);
      waitsBecause = error.code;
    },
    interrupted(errors) {
      guarded(() => options.onInterrupted?.(new TollgraphError(errors)));
    },
    callerChanged() {
      if (hasData) guarded(() => options.onReset?.());
      hasData = false;
    },
  });
}

export function watchEvents<Result extends object, Variables extends { after?: string | null }>(
  connection: Connection,
  operation: Operation<Result, Variables>,
  given: Variables,
  onData: (data: Result) => void,
  options: WatchOptions,
): Stop {
  if (!/\bafter\s*:\s*\$after\b/.test(textOf(operation)) || !/\bcursor\b/.test(textOf(operation))) {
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
  const follow = (): Stop => watch(connection, operation, variables, onEvent, options);
  if (variables.after != null) return follow();

  // Without a cursor to start from, what came during a reconnection before the first event would be missed.
  let stopFollowing: Stop | undefined;
  const start = ({ latestCursor }: LatestCursorQuery): void => {
    variables.after ??= latestCursor;
    stopFollowing ??= follow();
  };
  const stopAsking = watch(connection, LatestCursorDocument, {}, start, options);
  return () => {
    stopAsking();
    stopFollowing?.();
  };
}
