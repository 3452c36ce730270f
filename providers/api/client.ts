import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { messageOf } from '../../platform/errors.js';
import { type JsonObject, nestsDeeperThan, parseJson } from '../../platform/json.js';
import { CallFailure } from '../../platform/runtime/sellers.js';
import { MINUTE, SECOND } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import { read } from '../reading.js';
import { type Fault, faultIn } from './faults.js';

/** How long a client goes on trying. */
export interface Patience {
  timeoutMs?: number;
  maxFailures?: number;
  maxThrottles?: number;
  longestPauseMs?: number;
}

const TIMEOUT_MS = 30 * SECOND;
const MAX_FAILURES = 4;
const MAX_THROTTLES = 10;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 5 * MINUTE;
const MAX_BODY_BYTES = 32 * 1024 * 1024;
const MAX_NESTING = 64;

/** A call that failed. Its message holds nothing from the answer, since providers quote a wrong key back. */
export class ApiError extends CallFailure {
  readonly #fault: Fault;

  constructor(message: string, status: number | null = null, fault: Fault = {}) {
    super(message, status, fault.message);
    this.#fault = fault;
  }

  /** Behind a getter, so that logging the error leaves it out. */
  get fault(): Fault {
    return this.#fault;
  }
}

export type Query = Readonly<Record<string, string | number | boolean | null | undefined>>;

export interface ApiRequest {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  path: string;
  query?: Query;
  headers?: Record<string, string>;
  /** The body, in one of two encodings. */
  form?: Query;
  json?: JsonObject;
  /** Whether it may be sent again after a failure that leaves its effect in doubt. Only a GET may by default. */
  isRepeatable?: boolean;
}

export interface Answer<Body> {
  body: Body;
  /** When the attempt that succeeded began. What it says is at least this recent. */
  startedAt: Instant;
}

export interface ApiOptions extends Patience {
  url: string;
  /** Ends the request or the pause that is under way. */
  signal?: AbortSignal;
}

export interface Credentials {
  headers(): Promise<Record<string, string>> | Record<string, string>;
  /** Drops a token that was refused, so that `headers` signs in again. */
  forget?(): void;
}

export function bearer(key: string, headers: Record<string, string> = {}): Credentials {
  return { headers: () => ({ ...headers, authorization: `Bearer ${key}` }) };
}

/** Calls one provider's API. It waits when throttled, and tries again after a passing failure. */
export class ApiClient {
  constructor(
    private readonly options: ApiOptions,
    private readonly credentials: Credentials = { headers: () => ({}) },
  ) {}

  get<Body>(path: string, schema: z.ZodType<Body>, query?: Query): Promise<Answer<Body>> {
    return this.request({ method: 'GET', path, query }, schema);
  }

  /** Like `get`, with a null body where the provider says that there is no such object. */
  async find<Body>(path: string, schema: z.ZodType<Body>, query?: Query): Promise<Answer<Body | null>> {
    const request = { method: 'GET', path, query } as const;
    const reply = await this.send(request);
    if (reply.status !== 404) return answerOf(request, reply, schema);
    // A 404 that is not JSON comes from something in front of the API, and says nothing of the object.
    jsonOf(request, reply);
    return { body: null, startedAt: reply.startedAt };
  }

  async request<Body>(request: ApiRequest, schema: z.ZodType<Body>): Promise<Answer<Body>> {
    return answerOf(request, await this.send(request), schema);
  }

  private async send(request: ApiRequest): Promise<Reply> {
    const { signal, maxThrottles = MAX_THROTTLES, longestPauseMs = LONGEST_PAUSE_MS } = this.options;
    const { isRepeatable = request.method === 'GET' } = request;
    const maxFailures = isRepeatable ? (this.options.maxFailures ?? MAX_FAILURES) : 1;
    let [failures, throttles, hasRenewed] = [0, 0, false];
    for (;;) {
      const reply = await this.attempt(request, await this.credentials.headers());
      if (reply instanceof ApiError) {
        if (++failures === maxFailures) throw reply;
        await sleep(backoff(failures), null, { signal });
      } else if (reply.status === 401 && this.credentials.forget && !hasRenewed) {
        hasRenewed = true;
        this.credentials.forget();
      } else if (reply.status === 429 || reply.status === 408 || reply.status >= 500) {
        const isSpent = reply.status === 429 ? ++throttles === maxThrottles : ++failures === maxFailures;
        const pause = reply.retryAfterMs ?? backoff(failures + throttles);
        if (isSpent || pause > longestPauseMs) return reply;
        await sleep(pause, null, { signal });
      } else return reply;
    }
  }

  private async attempt(request: ApiRequest, credentials: Record<string, string>): Promise<Reply | ApiError> {
    const { url: base, signal, timeoutMs = TIMEOUT_MS } = this.options;
    const url = new URL(base.replace(/\/+$/, '') + request.path);
    for (const [name, value] of paramsOf(request.query ?? {})) url.searchParams.set(name, value);
    const timeout = AbortSignal.timeout(timeoutMs);
    const startedAt = Date.now();
    try {
      const response = await fetch(url, {
        method: request.method,
        headers: {
          accept: 'application/json',
          'user-agent': 'tollgraph',
          ...(request.json && { 'content-type': 'application/json' }),
          ...credentials,
          ...request.headers,
        },
        body: request.json ? JSON.stringify(request.json) : request.form && paramsOf(request.form),
        // A redirect would carry the key to an address that nobody configured.
        redirect: 'manual',
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
      const retryAfterMs = retryAfter(response.headers.get('retry-after'));
      return { status: response.status, text: await textOf(response), retryAfterMs, startedAt };
    } catch (error) {
      signal?.throwIfAborted();
      const reason = timeout.aborted ? `no answer within ${timeoutMs / SECOND} s` : reasonOf(error);
      return new ApiError(`${nameOf(request)} failed: ${reason}.`);
    }
  }
}

/** An id as one segment of a path, whatever it holds. */
export function segment(id: string): string {
  if (/^\.{0,2}$/.test(id)) throw new ApiError(`"${id}" is not an id that can be fetched.`);
  return encodeURIComponent(id);
}

function paramsOf(fields: Query): URLSearchParams {
  const given = Object.entries(fields).filter(([, value]) => value != null);
  return new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
}

interface Reply {
  status: number;
  text: string;
  retryAfterMs: number | null;
  startedAt: Instant;
}

function answerOf<Body>(request: ApiRequest, reply: Reply, schema: z.ZodType<Body>): Answer<Body> {
  const { status, startedAt } = reply;
  if (status >= 300)
    throw new ApiError(
      `${nameOf(request)} answered ${status}.${hintFor(status)}`,
      status,
      faultIn(status, reply.text),
    );
  const json = jsonOf(request, reply);
  try {
    return { body: read(schema, json), startedAt };
  } catch (error) {
    throw new ApiError(`${nameOf(request)} answered in an unknown shape. ${messageOf(error)}`, status);
  }
}

function jsonOf(request: ApiRequest, { status, text }: Reply): unknown {
  if (nestsDeeperThan(text, MAX_NESTING))
    throw new ApiError(`${nameOf(request)} answered with JSON nested over ${MAX_NESTING} deep.`, status);
  try {
    return parseJson(text);
  } catch {
    throw new ApiError(`${nameOf(request)} answered ${status}, and not in JSON. Check the API URL.`, status);
  }
}

async function textOf(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_BODY_BYTES) throw new ApiError('the answer is over 32 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function nameOf({ method, path }: ApiRequest): string {
  return `${method} ${path}`;
}

function hintFor(status: number): string {
  if (status < 400) return ' Redirects are not followed. Check the API URL.';
  if (status === 401) return ' Check the API key.';
  if (status === 403) return ' The API key may lack a permission.';
  return status === 429 ? ' The rate limit did not lift. Try again later.' : '';
}

/** Only the code: the message for a header that can't be sent quotes the header. */
function reasonOf(error: unknown): string {
  if (error instanceof ApiError) return error.message;
  const code = (error as { cause?: { code?: unknown } }).cause?.code;
  return typeof code === 'string' ? code : 'the request could not be sent';
}

/** The header holds seconds or a date. */
function retryAfter(header: string | null): number | null {
  if (!header) return null;
  const wait = /^[\d.]+$/.test(header) ? Number(header) * SECOND : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? null : Math.max(wait, 0);
}

function backoff(tries: number): number {
  return Math.min(FIRST_PAUSE_MS * 2 ** (tries - 1), 30 * SECOND) * (1 + Math.random() / 4);
}
