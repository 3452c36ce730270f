import type { IncomingMessage, Server } from 'node:http';
import type { GraphQLError } from 'graphql';
import {
  CloseCode,
  handleProtocols,
  makeServer,
  type Server as ProtocolServer,
  type SubscribePayload,
} from 'graphql-ws';
import { WebSocket, WebSocketServer } from 'ws';
import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import { messageOf, RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Stoppable } from '../../platform/runtime/worker.js';
import type { Context } from '../../platform/subgraph/context.js';
import { SECOND } from '../../platform/time/duration.js';
import {
  type Operation,
  presentResult,
  refusalToRun,
  refusedVariables,
  runOperation,
} from '../graphql/operations.js';
import type { PreparedDocuments } from '../graphql/prepared-documents.js';
import { readJson } from '../http/bodies.js';
import { socketOriginOf } from '../http/origin.js';
import { rateLimiter } from '../http/rate-limit.js';
import { metrics } from '../metrics/metrics.js';
import { auditRefusedRequest } from '../operations/audit/refusals.js';
import { streamHub } from '../streams/hub.js';
import { subscribe, SubscriptionFailure } from './pushes.js';
import { SocketSession } from './session.js';

interface Connection {
  session: SocketSession;
  request: IncomingMessage;
}

const HEARTBEAT = 30 * SECOND;
const SERVICE_RESTART = 1012;

const MESSAGE_TOO_BIG = 1009;

/** `ws` closes on a message that is too large without saying what the limit is called. */
class NamingSocket extends WebSocket {
  override close(code?: number, reason?: string | Buffer): void {
    super.close(
      code,
      code === MESSAGE_TOO_BIG
        ? `The message is too large (${limitSettings.requestBytes.variable}).`
        : reason,
    );
  }
}

/** `endpoints` has the documents of each path that takes sockets. */
export function serveSockets(
  server: Server,
  runtime: Runtime,
  endpoints: ReadonlyMap<string, PreparedDocuments>,
): Stoppable {
  // The hub must see the log from the start, not from the first subscription.
  runtime.use(streamHub);
  const protocols = new Map(
    [...endpoints].map(([path, documents]) => [path, protocolServer(runtime, documents)]),
  );
  const { requestBytes, openSockets } = runtime.settings.read(limitSettings);
  const sockets = new WebSocketServer({
    noServer: true,
    handleProtocols,
    maxPayload: requestBytes,
    WebSocket: NamingSocket,
  });
  const silent = new WeakSet<WebSocket>();
  const gauge = runtime.use(metrics).sockets;

  server.on('upgrade', (request, stream, head) => {
    const refuse = (head: string, reason: string): void =>
      void stream
        .on('error', () => undefined)
        .end(`HTTP/1.1 ${head}\r\nConnection: close\r\n\r\n${reason}`, () => stream.destroy());
    const protocol = protocols.get(request.url?.split('?')[0] ?? '');
    if (!protocol) return refuse('400 Bad Request', 'This path takes no sockets.');
    if (sockets.clients.size >= openSockets) {
      const reason = `The server has too many sockets (${limitSettings.openSockets.variable}).`;
      return refuse('503 Service Unavailable\r\nRetry-After: 1', reason);
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      gauge.inc();
      socket.on('close', () => gauge.dec()).on('pong', () => silent.delete(socket));
      accept(runtime, protocol, socket, request);
    });
  });

  // A peer that vanished sends no close, so only an unanswered ping tells.
  const heartbeat = setInterval(() => {
    for (const socket of sockets.clients) {
      if (silent.has(socket)) socket.terminate();
      else socket.ping();
      silent.add(socket);
    }
  }, HEARTBEAT).unref();

  return {
    async stop() {
      clearInterval(heartbeat);
      for (const socket of sockets.clients) socket.close(SERVICE_RESTART, 'The server is stopping.');
      const impatience = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), SECOND);
      await new Promise((resolve) => sockets.close(resolve));
      clearTimeout(impatience);
    },
  };
}

function accept(
  runtime: Runtime,
  protocol: ProtocolServer<Connection>,
  socket: WebSocket,
  request: IncomingMessage,
): void {
  const origin = socketOriginOf(runtime, request);
  const session = new SocketSession(runtime, socket, origin);
  // `ws` has already closed the socket with the fitting code, such as 1009 for a message that is too large.
  socket.on('error', (error) =>
    runtime.logger.debug({ err: error, requestId: origin.requestId }, 'A socket broke the protocol.'),
  );

  const closed = protocol.opened(
    {
      protocol: socket.protocol,
      send: (message) => session.send(message),
      close: (code, reason) => session.close(code, reason),
      onMessage: (handle) =>
        void socket.on('message', (data: Buffer) => {
          let message: unknown;
          try {
            message = readJson(runtime, data.toString());
          } catch (error) {
            return session.close(CloseCode.BadRequest, messageOf(error));
          }
          // graphql-ws parses text itself, which would round large numbers in variables.
          if (session.isOpen)
            handle(JSON.stringify(message)).catch((error: unknown) => session.closeBecause(error));
        }),
      onPing: async (payload) => {
        const { authorization, ...rest } = payload ?? {};
        if (authorization !== undefined && !(await session.authenticate(authorization))) return;
        session.send(JSON.stringify({ type: 'pong', payload: payload && rest }));
      },
    },
    { session, request },
  );
  socket.once('close', (code, reason) => void closed(code, reason.toString()));
}

function protocolServer(runtime: Runtime, documents: PreparedDocuments): ProtocolServer<Connection> {
  const { schema } = documents;
  const { socketSubscriptions } = runtime.settings.read(limitSettings);

  return makeServer<Record<string, unknown> | undefined, Connection>({
    onConnect: ({ connectionParams, extra }) =>
      extra.session.authenticate(
        connectionParams?.authorization ??
          connectionParams?.Authorization ??
          extra.request.headers.authorization,
      ),
    async onSubscribe({ subscriptions, extra }, _id, payload) {
      if (Object.keys(subscriptions).length > socketSubscriptions) {
        return [
          limitExceeded(
            limitSettings.socketSubscriptions,
            `A socket can carry ${socketSubscriptions} operations at once`,
          ),
        ];
      }
      try {
        runtime.use(rateLimiter)(await extra.session.caller(), extra.session.origin.address);
      } catch (error) {
        if (error instanceof RequestError && error.code === 'RATE_LIMITED') return [error];
        throw error;
      }
      await documents.prepareIfLong(payload.query);
      const contextValue = await extra.session.context();
      const admitted = admit(documents, payload, contextValue);
      if ('schema' in admitted) return admitted;
      await auditRefusedRequest(contextValue, schema, payload, 'BAD_USER_INPUT');
      return admitted;
    },
    // Of a socket's work, the duration metric covers only pushes.
    execute: (operation) => runOperation(operation as Operation, false),
    subscribe,
    async onNext(_connection, _id, payload, operation, result) {
      const { contextValue } = operation as Operation;
      if (refusedVariables(result))
        await auditRefusedRequest(contextValue, schema, payload, 'BAD_USER_INPUT');
      return result.errors && presentResult(result, contextValue);
    },
    onError({ extra }, _id, _payload, thrown) {
      const errors = thrown.flatMap((error) =>
        error.originalError instanceof SubscriptionFailure ? error.originalError.errors : [error],
      );
      return presentResult({ errors }, { runtime, origin: extra.session.origin }).errors;
    },
  });
}

function admit(
  documents: PreparedDocuments,
  { query, operationName, variables }: SubscribePayload,
  contextValue: Context,
): Operation | readonly GraphQLError[] {
  const document = documents.prepare(query);
  if (!('kind' in document)) return document;
  const operation = {
    schema: documents.schema,
    dispatch: documents.dispatch,
    document,
    operationName,
    variableValues: variables,
    contextValue,
  };
  const refusal = refusalToRun(operation, 'socket');
  return refusal ? [refusal] : operation;
}
