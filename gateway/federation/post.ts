import http from 'node:http';
import https from 'node:https';
import { SECOND } from '../../platform/time/duration.js';

/** Shorter than our servers', so that it is we who close an idle connection. */
const IDLE_TIMEOUT = 30 * SECOND;

/** Failures that prove that the request never arrived. */
const NEVER_SENT = new Set(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH']);

export class NoAnswerInTime extends Error {}

/** A mutation that may have arrived is never sent twice. */
export function mayRepeat(error: unknown, isMutation: boolean): boolean {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return NEVER_SENT.has(code) || (!isMutation && (code === 'ECONNRESET' || code === 'EPIPE'));
}

interface PostOptions {
  headers: http.OutgoingHttpHeaders;
  /** For the whole exchange, the wait for a connection included. */
  timeout: number;
  maxBytes?: number;
}

/** An address that takes JSON, over a bounded number of kept-alive connections. It follows no redirect. */
export class JsonEndpoint {
  private readonly client: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(
    private readonly url: URL,
    connections: number,
  ) {
    this.client = url.protocol === 'https:' ? https : http;
    this.agent = new this.client.Agent({ keepAlive: true, maxSockets: connections, timeout: IDLE_TIMEOUT });
  }

  post(
    body: string,
    { headers, timeout, maxBytes = Infinity }: PostOptions,
  ): Promise<{ status: number; text: string }> {
    let timer: NodeJS.Timeout;
    return new Promise<{ status: number; text: string }>((resolve, reject) => {
      const request = this.client.request(this.url, {
        method: 'POST',
        agent: this.agent,
        headers: {
          ...headers,
          'content-type': 'application/json',
          'content-length': Buffer.byteLength(body),
        },
      });
      // A request that still waits for a connection would report nothing until it had one.
      const giveUp = (error: Error): void => {
        reject(error);
        request.destroy();
      };
      timer = setTimeout(
        () => giveUp(new NoAnswerInTime(`It gave no answer within ${timeout} ms.`)),
        timeout,
      );
      request.on('error', reject).on('response', (response) => {
        const chunks: Buffer[] = [];
        let bytes = 0;
        response
          .on('error', reject)
          .on('data', (chunk: Buffer) => {
            if ((bytes += chunk.length) > maxBytes) giveUp(new Error(`Its reply is over ${maxBytes} bytes.`));
            else chunks.push(chunk);
          })
          .on('end', () =>
            resolve({ status: response.statusCode ?? 0, text: Buffer.concat(chunks).toString() }),
          );
      });
      request.end(body);
    }).finally(() => clearTimeout(timer));
  }

  stop(): void {
    this.agent.destroy();
  }
}
