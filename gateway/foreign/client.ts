import type { OutgoingHttpHeaders } from 'node:http';
import { defaultCustomerKey } from '../../platform/access/caller.js';
import { limitSettings } from '../../platform/config/limits.js';
import { RequestError } from '../../platform/errors.js';
import { isJsonObject, type JsonObject, nestsDeeperThan, parseJson } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { CHARACTERS_PER_UNIT } from '../../platform/subgraph/cost/size.js';
import { JsonEndpoint, mayRepeat, NoAnswerInTime } from '../federation/post.js';
import { SECRET_HEADER } from '../federation/settings.js';
import type { GatewayContext } from '../graphql/operations.js';
import { foreignSettings } from './settings.js';

export const CALLER_HEADER = 'x-tollgraph-caller';

const CONNECTIONS = 256;
const UNITS_PER_CALL = 300;
const REFUSALS = new Set([400, 401, 403, 404, 409, 422]);

/** A subgraph that has requests waiting and has answered none for this long is taken to hang. */
const SILENCE_MS = 250;

/** Calls one foreign subgraph. Whatever goes wrong on the way is an `UNAVAILABLE` error that names no address. */
export class ForeignClient {
  private readonly endpoint: JsonEndpoint;
  private waiting = 0;
  private silentSince = 0;
  private wasReachable = true;

  constructor(
    private readonly runtime: Runtime,
    readonly name: string,
    url: URL,
    private readonly secret: string,
  ) {
    this.endpoint = new JsonEndpoint(url, CONNECTIONS);
    runtime.own(this.endpoint);
  }

  async call(
    context: GatewayContext,
    query: string,
    variables: JsonObject,
    isMutation: boolean,
  ): Promise<JsonObject> {
    const body = JSON.stringify({ query, variables });
    await context.budget.spend(UNITS_PER_CALL + body.length / CHARACTERS_PER_UNIT);
    if (context.stalledSubgraphs?.has(this.name) || this.isClogged) throw this.unavailable('Try again.');
    if (this.waiting++ === 0) this.silentSince = performance.now();
    try {
      const text = await this.post(body, context, isMutation);
      this.silentSince = performance.now();
      context.budget.charge(text.length / CHARACTERS_PER_UNIT);
      const reply = this.read(text);
      this.wasReachable = true;
      return reply;
    } catch (error) {
      if (error instanceof NoAnswerInTime) (context.stalledSubgraphs ??= new Set()).add(this.name);
      if (this.wasReachable)
        this.runtime.logger.error({ err: error, subgraph: this.name }, "A subgraph can't be reached.");
      this.wasReachable = false;
      throw this.unavailable(
        mayRepeat(error, isMutation) || !isMutation ? 'Try again.' : 'The mutation may have taken effect.',
      );
    } finally {
      this.waiting--;
    }
  }

  /** Requests that wait for it must not take up all that the server may have open. */
  private get isClogged(): boolean {
    const { openRequests } = this.runtime.settings.read(limitSettings);
    return this.waiting >= openRequests / 4 && performance.now() - this.silentSince > SILENCE_MS;
  }

  private async post(body: string, context: GatewayContext, isMutation: boolean): Promise<string> {
    const { timeout, replyBytes: maxBytes } = this.runtime.settings.read(foreignSettings);
    const [headers, startedAt] = [this.headersFor(context), performance.now()];
    const { status, text } = await this.endpoint
      .post(body, { headers, timeout, maxBytes })
      .catch((error: unknown) => {
        // It may have closed a kept-alive connection just as we took it.
        if (!mayRepeat(error, isMutation)) throw error;
        const left = Math.round(timeout - (performance.now() - startedAt));
        return this.endpoint.post(body, { headers, timeout: Math.max(left, 1), maxBytes });
      });
    // Servers give these statuses to a GraphQL response with errors, such as one about a scalar's value.
    const isRefusal = REFUSALS.has(status) && text.includes('"errors"');
    if ((status < 200 || status > 299) && !isRefusal)
      throw new Error(`It answered ${status}: ${text.slice(0, 300)}`);
    return text;
  }

  private headersFor({ caller, authorization, origin }: GatewayContext): OutgoingHttpHeaders {
    return {
      accept: 'application/json',
      'x-request-id': origin.requestId,
      [SECRET_HEADER]: this.secret,
      [CALLER_HEADER]: asciiJson({ ...caller, customerKey: defaultCustomerKey(caller) }),
      ...(authorization !== undefined && { authorization }),
    };
  }

  private read(text: string): JsonObject {
    const { queryDepth, jsonDepth } = this.runtime.settings.read(limitSettings);
    // Each level of a query may be a list of objects, and the last may hold JSON.
    if (nestsDeeperThan(text, 2 * queryDepth + jsonDepth)) throw new Error('Its reply nests too deep.');
    const reply = parseJson(text);
    if (!isJsonObject(reply) || !(isJsonObject(reply.data) || Array.isArray(reply.errors)))
      throw new Error('Its reply is no GraphQL response.');
    return reply;
  }

  private unavailable(advice: string): RequestError {
    return new RequestError('UNAVAILABLE', `The ${this.name} subgraph is unavailable. ${advice}`, {
      subgraph: this.name,
    });
  }
}

/** A header can carry only ASCII safely, and `JSON.parse` undoes these escapes. */
function asciiJson(value: object): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
