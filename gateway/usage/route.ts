import type { FastifyReply, FastifyRequest } from 'fastify';
import { ANONYMOUS } from '../../platform/access/caller.js';
import { backend, enforce } from '../../platform/access/rules.js';
import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import type { Problem } from '../../platform/errors.js';
import { errorCodesOf } from '../../platform/subgraph/audit/record.js';
import { authenticator } from '../auth/authenticator.js';
import type { Routes } from '../http/app.js';
import { bodyLimit } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { sendProblem } from '../http/problems.js';
import { countingRefusals } from '../http/rate-limit.js';
import { auditRefusal } from '../operations/audit/refusals.js';
import { eventsOf, mediaTypeOf } from './messages.js';
import { IngestUsageDocument } from './operations.generated.js';

const INGESTION = backend('usage:ingest');

export const serveUsage: Routes = (app, runtime) => {
  const { usageBatchEvents } = runtime.settings.read(limitSettings);

  /** Runs before the body is read, so that a stranger can't make the server buffer one. */
  async function admit(request: FastifyRequest): Promise<void> {
    let caller = ANONYMOUS;
    try {
      await countingRefusals(runtime, request.ip, async () => {
        caller = await runtime.use(authenticator).callerOf(request.headers.authorization);
        enforce(INGESTION, caller, 'Sending usage');
      });
    } catch (error) {
      const [code = 'UNAUTHENTICATED'] = errorCodesOf(error);
      if (code !== 'RATE_LIMITED')
        await auditRefusal({ runtime, caller, origin: originOf(request) }, ['usageIngest'], code);
      throw error;
    }
  }

  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.post(
    '/api/v1/events',
    { ...bodyLimit(runtime, 'usageBatchBytes'), onRequest: admit },
    async (request, reply) => {
      if (!/json$/.test(mediaTypeOf(request.headers) ?? 'json')) {
        return sendProblem(
          reply,
          415,
          'Send application/json, application/cloudevents+json or application/cloudevents-batch+json.',
        );
      }
      const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
      const events = eventsOf(runtime, request.headers, body);
      if (events.length > usageBatchEvents) {
        const { message, extensions } = limitExceeded(
          limitSettings.usageBatchEvents,
          `The batch has ${events.length} events, more than the limit of ${usageBatchEvents}`,
        );
        return sendProblem(reply, 413, message, { limit: extensions.limit });
      }
      // Asked as Tollgraph itself, so that the audit log does not get an entry for each batch.
      const { usageIngest } = await runtime.peers.request(
        'billing',
        IngestUsageDocument,
        // GraphQL would refuse a null before billing could name its index.
        { events: events.map((event) => event ?? false) },
      );
      return usageIngest.userErrors.length > 0
        ? refuse(reply, usageIngest.userErrors)
        : reply.status(204).send();
    },
  );
};

function refuse(reply: FastifyReply, problems: Problem[]): FastifyReply {
  const errors = problems.map(({ code, field, message }) => ({
    code,
    index: Number(field?.[1]),
    field: field?.[2] ?? null,
    detail: message,
  }));
  return sendProblem(reply, 400, `${problems[0]?.message} Nothing was stored.`, { errors });
}
