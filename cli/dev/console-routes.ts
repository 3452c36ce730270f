import type { FastifyRequest } from 'fastify';
import { authenticator } from '../../gateway/auth/authenticator.js';
import type { Routes } from '../../gateway/http/app.js';
import { backend, enforce } from '../../platform/access/rules.js';
import type { Environment } from '../../platform/config/settings.js';
import { badInput, RequestError } from '../../platform/errors.js';
import { clerk } from '../../providers/clerk/index.js';
import { adminKey } from '../connect.js';
import { sendWebhook } from '../webhooks.js';
import { sampleActions } from './console-samples.js';

/** Any site that the developer visits can call loopback, even under a name of its own that it points there. */
function isFromOwnPage({ headers: { host = '', origin } }: FastifyRequest): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && origin === `http://${host}`;
}

/** What lets the console open signed in, and send sample webhooks. Only `tollgraph dev` has these routes. */
export function devConsoleRoutes(environment: Environment): Routes {
  return (app, runtime) => {
    app.post('/console/dev/session', (request) => {
      if (!isFromOwnPage(request))
        throw new RequestError('FORBIDDEN', 'Only the console itself may ask for this.');
      return { key: adminKey(environment) };
    });

    app.post<{ Params: { action: string } }>(
      '/console/dev/samples/:action',
      async ({ headers, params, socket }) => {
        enforce(
          backend('operations'),
          await runtime.use(authenticator).callerOf(headers.authorization),
          'Sending a sample',
        );
        const payloads = sampleActions.get(params.action)?.(runtime.clock.now());
        if (!payloads) throw badInput(`The samples are ${[...sampleActions.keys()].join(' and ')}.`);
        for (const payload of payloads)
          await sendWebhook(
            `http://127.0.0.1:${socket.localPort}`,
            environment,
            clerk,
            JSON.stringify(payload),
          );
        return { sent: payloads.length };
      },
    );
  };
}
