import type { IncomingHttpHeaders } from 'node:http';
import { badInput } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { readJson } from '../http/bodies.js';

const ATTRIBUTE_PREFIX = 'ce-';

export function mediaTypeOf(headers: IncomingHttpHeaders): string | undefined {
  return headers['content-type']?.split(';')[0]?.trim().toLowerCase();
}

/** The events in a message of CloudEvents' HTTP binding: structured, batched or binary. Billing validates them. */
export function eventsOf(runtime: Runtime, headers: IncomingHttpHeaders, body: Buffer): unknown[] {
  const text = decodeUtf8(body);
  const attributes = Object.entries(headers).filter(([name]) => name.startsWith(ATTRIBUTE_PREFIX));
  if (attributes.length === 0 || mediaTypeOf(headers)?.startsWith('application/cloudevents')) {
    const json = readJson(runtime, text);
    return Array.isArray(json) ? json : [json];
  }
  const event = Object.fromEntries(
    attributes.map(([name, value]) => [name.slice(ATTRIBUTE_PREFIX.length), decodeHeader(String(value))]),
  );
  return [{ ...event, data: text === '' ? null : readJson(runtime, text) }];
}

/** Replacing bad bytes could give two events one id, or bill the wrong subject. */
function decodeUtf8(body: Buffer): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body);
  } catch {
    throw badInput('The body is not UTF-8 text.');
  }
}

/** The binding asks senders to percent-encode, but some libraries send a plain `%` as it is. */
function decodeHeader(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}
