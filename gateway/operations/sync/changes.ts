import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../platform/collections.js';
import { isJsonObject } from '../../../platform/json.js';
import { formatInstant } from '../../../platform/time/instant.js';
import type { ObjectState } from '../../../platform/work/mirror/copies.js';

export type ChangeAction = 'CREATED' | 'UPDATED' | 'DELETED' | 'UNREADABLE';

export interface FieldChange {
  name: string;
  before: string | null;
  after: string | null;
}

export interface ObjectChange {
  action: ChangeAction;
  kind: string;
  objectId: string | null;
  fields: FieldChange[];
  error: string | null;
}

/** Erasure does not reach the record of a run, so it shows only text that can't be personal. */
const IMPERSONAL_TEXT = /^(status|providerStatus|role|slug|number|quantity|billingCadence|planKey)$|Id$/;

/** Null if the two states are the same. */
export function changeBetween(
  { kind, id }: { kind: string; id: string },
  before: ObjectState | null,
  after: ObjectState | null,
): ObjectChange | null {
  if (!after || isDeepStrictEqual(before, after)) return null;
  const change = { kind, objectId: id, fields: [], error: null };
  if (after.deleted) return before?.deleted ? null : { ...change, action: 'DELETED' };
  if (!before || before.deleted) return { ...change, action: 'CREATED' };

  const [old, next] = [before.data, after.data] as [Record<string, unknown>, Record<string, unknown>];
  const fields = unique([...Object.keys(next), ...Object.keys(old)])
    .filter((name) => !isDeepStrictEqual(old[name] ?? null, next[name] ?? null))
    .map((name) => ({ name, before: shown(name, old[name]), after: shown(name, next[name]) }));
  return fields.length > 0 ? { ...change, action: 'UPDATED', fields } : null;
}

function shown(name: string, value: unknown): string | null {
  if (value == null) return 'none';
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return /(At|Until|For)$/.test(name) ? formatInstant(value) : String(value);
  if (typeof value === 'string') return IMPERSONAL_TEXT.test(name) ? value : null;
  if (!isJsonObject(value) || /metadata|customFields/i.test(name)) return null;
  const { amount, currency, from, to } = value;
  if (typeof amount === 'string' && typeof currency === 'string') return `${amount} ${currency}`;
  if (typeof from === 'number')
    return `${formatInstant(from)}/${typeof to === 'number' ? formatInstant(to) : '..'}`;
  return null;
}
