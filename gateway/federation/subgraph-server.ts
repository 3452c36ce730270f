import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ANONYMOUS, type Caller } from '../../platform/access/caller.js';
import { RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { answerText } from '../../platform/subgraph/cost/execute.js';
import { inProcessTransport, parseTrusted } from '../../platform/subgraph/in-process.js';
import type { Subgraph } from '../../platform/subgraph/subgraph.js';
import { secretsMatch } from '../../platform/text.js';
import { authenticator } from '../auth/authenticator.js';
import { serveWithApollo } from '../graphql/apollo.js';
import { presentResult } from '../graphql/operations.js';
import { addRoutes, createHttpApp, listen } from '../http/app.js';
import { serveHealth } from '../http/health.js';
import { observeOperation } from '../metrics/operations.js';
import { metricsRoute, startMetricsPort } from '../metrics/route.js';
import { gatewaySettings, listenSettings } from '../settings.js';
import type { PeerMessage } from './http-transport.js';
import { PEER_PATH, SECRET_HEADER, splitSettings } from './settings.js';

/** The gateway has bounded what it passes on. This only guards against accidents. */
const MAX_PEER_BYTES = 256 * 1024 * 1024;

/** Serves one subgraph to Tollgraph's other processes and to a team's own router, and gives the address. */
export async function startSubgraphServer(runtime: Runtime, subgraph: Subgraph): Promise<string> {
  const { secret } = runtime.settings.read(splitSettings);
  const requireSecret = ({ headers }: FastifyRequest): void => {
    const given = headers[SECRET_HEADER];
    if (typeof given !== 'string' || !secretsMatch(given, secret)) {
      throw new RequestError(
        'UNAUTHENTICATED',
        `A subgraph needs TOLLGRAPH_SUBGRAPH_SECRET in the header ${SECRET_HEADER}.`,
      );
    }
  };

  const app = createHttpApp(runtime);
  await addRoutes(app, runtime, [
    serveHealth,
    metricsRoute(requireSecret),
    async (guarded) => {
      guarded.addHook('onRequest', (request) => Promise.resolve(request).then(requireSecret));
      await addRoutes(guarded, runtime, [
        (scope) => servePeers(scope, runtime, subgraph),
        (scope) =>
          serveWithApollo(scope, runtime, {
            path: '/graphql',
            schema: subgraph.built.schema,
            introspection: true,
            admit: (request) => forwardedCaller(runtime, request),
          }),
      ]);
    },
  ]);
  await startMetricsPort(runtime);
  return listen(app, runtime, runtime.settings.read(listenSettings));
}

/** Has a path of its own, so that nothing which a router passes on from its clients can name a caller. */
function servePeers(app: FastifyInstance, runtime: Runtime, subgraph: Subgraph): void {
  const run = inProcessTransport(runtime, subgraph);
  app.addContentTypeParser(
    'application/json',
    { parseAs: 'string' },
    app.getDefaultJsonParser('ignore', 'ignore'),
  );
  app.post<{ Body: PeerMessage }>(PEER_PATH, { bodyLimit: MAX_PEER_BYTES }, async ({ body }, reply) => {
    const startedAt = performance.now();
    if (runtime.feed.position < body.seenThrough) await runtime.feed.catchUp();
    await runtime.clock.refresh();
    const result = await run(body);
    observeOperation(runtime, { document: parseTrusted(body.query) }, startedAt);
    const answer = {
      ...presentResult(result, { runtime, origin: body.origin }),
      extensions: result.extensions,
    };
    return reply.type('application/json; charset=utf-8').send(answerText(answer));
  });
}

/** A router passes its client's `Authorization` header on, and the subgraph checks it as the gateway would. */
async function forwardedCaller(runtime: Runtime, { headers }: FastifyRequest): Promise<Caller> {
  if (!headers.authorization) return ANONYMOUS;
  if (!runtime.settings.has(gatewaySettings.adminKey)) {
    throw new RequestError(
      'UNAUTHENTICATED',
      "To check a router's callers, this subgraph needs TOLLGRAPH_ADMIN_KEY and the gateway's token settings.",
    );
  }
  return runtime.use(authenticator).callerOf(headers.authorization);
}
