import type { FastifyInstance } from 'fastify';
import { RequestError } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { providers } from '../../providers/registry.js';
import { bodyLimit, readJson } from '../http/bodies.js';
import { sendProblem } from '../http/problems.js';
import { countRefusal } from '../http/rate-limit.js';
import { intake } from './intake.js';

export function serveWebhooks(app: FastifyInstance, runtime: Runtime): void {
  // A signature covers the bytes as they were sent, so nothing may parse them first.
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  for (const provider of providers) {
    const { webhookSecrets } = runtime.settings.read(provider.settings);
    if (webhookSecrets.length === 0) continue;

    app.post(
      `/webhooks/${provider.name.toLowerCase()}`,
      bodyLimit(runtime, 'webhookBytes'),
      async (request, reply) => {
        const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
        if (
          !webhookSecrets.some((secret) => provider.signing.verify(request.headers, body, secret, Date.now()))
        ) {
          countRefusal(runtime, request.ip);
          return sendProblem(reply, 401, 'The signature is missing, wrong or more than five minutes off.');
        }
        const json = readJson(runtime, body.toString());
        // JSON that is no object is still signed, so it is stored, as a failure that can be looked at.
        const payload = isJsonObject(json) ? json : { body: json };
        const arrival = {
          provider,
          payload,
          source: 'WEBHOOK',
          messageId: provider.messageIdOf(request.headers, payload),
        } as const;
        const receipt = await runtime
          .use(intake)
          .accept(arrival)
          .catch((error: unknown) => {
            request.log.error({ err: error, provider: provider.name }, 'A delivery could not be stored.');
            throw new RequestError(
              'UNAVAILABLE',
              `The delivery could not be stored. Send it again. Request ${request.id}.`,
            );
          });
        return { id: String(receipt.id), duplicate: receipt.isDuplicate };
      },
    );
  }
}
