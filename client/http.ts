import { callerOf, isSameCaller } from './claims.js';
import { type Operation, textOf } from './documents.js';
import { authorizationOf, baseUrlOf, pause, retryDelayOf } from './shared.js';
import { type ClientOptions, type ErrorDetail, TollgraphError } from './types.js';

const MAX_RETRIES = 3;
const TIMEOUT_MS = 30_000;

const CODE_BY_STATUS: Record<number, string> = {
  401: 'UNAUTHENTICATED',
  403: 'FORBIDDEN',
  429: 'RATE_LIMITED',
};

interface Answer {
  data?: unknown;
  errors?: ErrorDetail[];
  /** From a problem document. */
  detail?: string;
}

export interface Manner {
  /** Only for calls that do no harm when they arrive twice. */
  retries?: boolean;
  /** The call names its customer, so it means the same under a key that has been replaced. */
  outlivesCaller?: boolean;
}

export interface Http {
  /** A query, which is simply asked again if the caller changes meanwhile. */
  read<Result, Variables>(operation: Operation<Result, Variables>, variables: Variables): Promise<Result>;
  request<Result, Variables>(
    operation: Operation<Result, Variables>,
    variables?: Variables,
    manner?: Manner,
  ): Promise<Result>;
  post(path: string, contentType: string, body: unknown, manner?: Manner): Promise<unknown>;
  tokenChanged(): void;
}

export const FOR_BACKENDS: Manner = { retries: true, outlivesCaller: true };

function hasCode(error: unknown, code: string): boolean {
  return error instanceof TollgraphError && error.code === code;
}

/** A call that one caller began is never sent again as another, and its answer is never given to another. */
export function createHttp(options: ClientOptions): Http {
  let announcedChanges = 0;

  async function read<Result, Variables>(
    operation: Operation<Result, Variables>,
    variables: Variables,
  ): Promise<Result> {
    for (let retries = 0; ; retries++) {
      try {
        return await request(operation, variables, { retries: true });
      } catch (error) {
        if (!hasCode(error, 'CALLER_CHANGED') || retries === MAX_RETRIES) throw error;
      }
    }
  }

  function request<Result, Variables>(
    operation: Operation<Result, Variables>,
    variables?: Variables,
    manner?: Manner,
  ): Promise<Result> {
    return post(
      '/graphql',
      'application/json',
      { query: textOf(operation), variables },
      manner,
    ) as Promise<Result>;
  }

  async function post(
    path: string,
    contentType: string,
    body: unknown,
    manner: Manner = {},
  ): Promise<unknown> {
    const changesBefore = announcedChanges;
    const first = await authorizationOf(options);
    const wasTold = (): boolean => announcedChanges !== changesBefore;
    const requireSameCaller = (present: string | undefined): void => {
      if (first && !manner.outlivesCaller && !(isSameCaller(first, present) ?? !wasTold()))
        throw TollgraphError.of(
          'CALLER_CHANGED',
          'The user or organization changed during the call, which may have taken effect.',
        );
    };
    // A token that can't be read is taken to be unchanged, unless the application has said otherwise.
    const lookAgain = async (): Promise<void> => {
      if (!manner.outlivesCaller && (wasTold() || callerOf(first)))
        requireSameCaller(await authorizationOf(options).catch(() => (wasTold() ? undefined : first)));
    };

    if (wasTold()) await lookAgain();
    for (let retries = 0, authorization = first; ; retries++) {
      try {
        return await send(path, contentType, body, authorization).finally(lookAgain);
      } catch (error) {
        if (!manner.retries || !hasCode(error, 'UNAVAILABLE') || retries === MAX_RETRIES) throw error;
      }
      await pause(retryDelayOf(options, retries));
      requireSameCaller((authorization = await authorizationOf(options)));
    }
  }

  async function send(
    path: string,
    contentType: string,
    body: unknown,
    authorization?: string,
  ): Promise<unknown> {
    const response = await fetch(baseUrlOf(options) + path, {
      method: 'POST',
      headers: { 'content-type': contentType, ...(authorization && { authorization }) },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: unknown) => {
      throw TollgraphError.of('UNAVAILABLE', `Tollgraph can't be reached: ${String(error)}`);
    });
    const { data, errors, detail } = (await response.json().catch(() => ({}))) as Answer;
    if (errors && detail === undefined) throw new TollgraphError(errors);
    if (!response.ok) {
      const code =
        CODE_BY_STATUS[response.status] ?? (response.status < 500 ? 'BAD_USER_INPUT' : 'UNAVAILABLE');
      throw TollgraphError.of(code, detail ?? `Tollgraph answered ${response.status}.`);
    }
    if (!data && path === '/graphql')
      throw TollgraphError.of('UNAVAILABLE', 'The answer was cut short, or is not from Tollgraph.');
    return data;
  }

  return { read, request, post, tokenChanged: () => announcedChanges++ };
}
