import { authorizationOf, baseUrlOf, retryDelayOf } from './shared.js';
import { type ClientOptions, type ErrorDetail, type Operation, TollgraphError } from './types.js';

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

export async function post(
  options: ClientOptions,
  path: string,
  contentType: string,
  body: unknown,
): Promise<unknown> {
  const headers = { 'content-type': contentType, ...(await authorizationOf(options)) };
  const request = {
    method: 'POST',
    headers,
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  };
  const response = await fetch(baseUrlOf(options) + path, request).catch((error: unknown) => {
    throw TollgraphError.of('UNAVAILABLE', `Tollgraph can't be reached: ${String(error)}`);
  });
  const { data, errors, detail } = (await response.json().catch(() => ({}))) as Answer;
  if (errors && detail === undefined) throw new TollgraphError(errors);
  if (response.ok) return data;
  const code = CODE_BY_STATUS[response.status] ?? (response.status < 500 ? 'BAD_USER_INPUT' : 'UNAVAILABLE');
  throw TollgraphError.of(code, detail ?? `Tollgraph answered ${response.status}.`);
}

export async function request<Result, Variables>(
  options: ClientOptions,
  operation: Operation<Result, Variables>,
  variables?: Variables,
): Promise<Result> {
  const data = await post(options, '/graphql', 'application/json', {
    query: operation.toString(),
    variables,
  });
  if (!data) throw TollgraphError.of('UNAVAILABLE', 'The answer was cut short, or is not from Tollgraph.');
  return data as Result;
}

/** Only for calls that do no harm when they arrive twice. */
export async function retrying<Result>(options: ClientOptions, call: () => Promise<Result>): Promise<Result> {
  for (let retries = 0; ; retries++) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof TollgraphError && error.code === 'UNAVAILABLE') || retries === MAX_RETRIES)
        throw error;
      await new Promise((resolve) => setTimeout(resolve, retryDelayOf(options, retries)));
    }
  }
}
