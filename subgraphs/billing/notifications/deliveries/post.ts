import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import type { Destination } from '../channels/destination.js';

export interface Answer {
  statusCode: number;
  /** Only its start. */
  body: string;
}

const MAX_BODY_BYTES = 1024;

/** Posts to one of the addresses that were checked. Unlike `fetch`, it asks no DNS and follows no redirect. */
export async function post(
  { url, addresses }: Destination,
  headers: Record<string, string>,
  body: string,
  signal: AbortSignal,
): Promise<Answer> {
  const lookup: LookupFunction = (_host, { all }, answer) =>
    process.nextTick(() =>
      all ? answer(null, addresses) : answer(null, addresses[0]?.address ?? '', addresses[0]?.family),
    );
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    // With no shared agent, a connection made for one check never serves another.
    request(url, { method: 'POST', headers, lookup, signal, agent: false }, resolve)
      .on('error', reject)
      .on('close', () => reject(new Error('The connection closed with no answer.')))
      .end(body);
  });
  return { statusCode: response.statusCode ?? 0, body: await startOf(response) };
}

async function startOf(response: IncomingMessage): Promise<string> {
  let bytes = Buffer.alloc(0);
  try {
    for await (const chunk of response) {
      bytes = Buffer.concat([bytes, chunk as Buffer]);
      if (bytes.length >= MAX_BODY_BYTES) break;
    }
  } catch {
    // The status has said how it went, even if the body never ends.
  }
  return bytes.subarray(0, MAX_BODY_BYTES).toString();
}
