import { type Problem, Rejection } from '../../../../platform/errors.js';
import { isJsonObject, type JsonObject } from '../../../../platform/json.js';
import { hasForbiddenCharacter, MAX_KEY_LENGTH } from '../../../../platform/text.js';
import { type Instant, parseInstant } from '../../../../platform/time/instant.js';
import { MAX_ATTRIBUTE_LENGTH, type UsageEventRow } from './tables.js';

/** With no time, an event gets that of its arrival. */
export type IncomingEvent = Omit<UsageEventRow, 'position' | 'receivedAt' | 'time'> & {
  time: Instant | null;
};

/** Enough to see what is wrong with a batch, however large it is. */
export const MAX_PROBLEMS = 100;

const JSON_MEDIA_TYPE = /^(application|text)\/([\w.-]+\+)?json\s*(;|$)/i;

export function eventProblem(code: string, index: number, field: string | null, complaint: string): Problem {
  return {
    code,
    field: ['events', String(index), ...(field === null ? [] : [field])],
    message: field === null ? `Event ${index} ${complaint}.` : `Event ${index}: \`${field}\` ${complaint}.`,
  };
}

/** Reads CloudEvents in their JSON format. One that is malformed refuses them all. */
export function parseCloudEvents(inputs: readonly unknown[]): IncomingEvent[] {
  const problems: Problem[] = [];
  const events: IncomingEvent[] = [];
  for (const [index, input] of inputs.entries()) {
    const complain: Complain = (field, complaint) => {
      problems.push(eventProblem('INVALID', index, field, complaint));
      return null;
    };
    if (isJsonObject(input)) events.push(parseEvent(input, complain));
    else complain(null, 'must be a JSON object');
    if (problems.length >= MAX_PROBLEMS) break;
  }
  if (problems.length > 0) throw new Rejection(problems.slice(0, MAX_PROBLEMS));
  return events;
}

/** What is malformed in one event, for a sender that checks its events first. */
export function complaintsAbout(input: JsonObject): string[] {
  const complaints: string[] = [];
  parseEvent(input, (field, complaint) => {
    complaints.push(`\`${field}\` ${complaint}.`);
    return null;
  });
  return complaints;
}

type Complain = (field: string | null, complaint: string) => null;

function parseEvent(input: JsonObject, complain: Complain): IncomingEvent {
  const optional = (field: string, longest: number): string | null => {
    const value = input[field];
    if (value == null) return null;
    if (typeof value !== 'string' || value === '' || value.length > longest)
      return complain(field, `must be a string of 1 to ${longest} characters`);
    return hasForbiddenCharacter(value)
      ? complain(field, 'must have no control characters or broken surrogates')
      : value;
  };
  const required = (field: string, longest: number): string =>
    (input[field] == null ? complain(field, 'is required') : optional(field, longest)) ?? '';

  if (input.specversion != null && input.specversion !== '1.0') complain('specversion', 'must be "1.0"');
  return {
    id: required('id', MAX_ATTRIBUTE_LENGTH),
    source: required('source', MAX_ATTRIBUTE_LENGTH),
    type: required('type', MAX_ATTRIBUTE_LENGTH),
    subject: required('subject', MAX_KEY_LENGTH),
    time: parseTime(input.time, complain),
    consumer: optional('consumer', MAX_KEY_LENGTH),
    subscription: optional('subscription', MAX_KEY_LENGTH),
    data: parseData(input, complain),
  };
}

function parseTime(time: unknown, complain: Complain): Instant | null {
  if (time == null) return null;
  return (
    (typeof time === 'string' ? parseInstant(time) : null) ??
    complain('time', 'must be an RFC 3339 instant with an offset, such as 2026-01-31T09:30:00Z')
  );
}

function parseData(
  { data, data_base64, datacontenttype }: JsonObject,
  complain: Complain,
): JsonObject | null {
  if (
    datacontenttype != null &&
    !(typeof datacontenttype === 'string' && JSON_MEDIA_TYPE.test(datacontenttype))
  )
    return complain('datacontenttype', 'must be application/json');
  if (data_base64 != null) return complain('data_base64', 'is not read; send a JSON object as `data`');
  if (data == null) return null;
  return isJsonObject(data) ? data : complain('data', 'must be a JSON object');
}
