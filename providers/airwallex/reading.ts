import { z } from 'zod';
import { mirroredId } from '../../platform/ids.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { Instant, Period } from '../../platform/time/instant.js';
import type { Party } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import type { TranslationOptions } from '../provider.js';
import { optionalId, read, textOrNull, timestamp, withoutBlanks } from '../reading.js';

export function airwallexId(externalId: string): string {
  return mirroredId('AIRWALLEX', externalId);
}

// Airwallex leaves empty fields out, so in a whole object a missing field is a null.

export const time = timestamp.nullish().transform((value) => value ?? null);
export const reference = optionalId.transform((value) => (value ? airwallexId(value) : null));

/** The customer, as the newer and the older API name it. */
export const accountFields = { billing_customer_id: reference, customer_id: reference };

export function accountIdOf(object: z.infer<z.ZodObject<typeof accountFields>>): string | null {
  return object.billing_customer_id ?? object.customer_id;
}

export function periodOf(from: Instant | null, to: Instant | null): Period | null {
  return from === null ? null : { from, to };
}

export const partyFields = {
  name: textOrNull,
  email: textOrNull,
  tax_identification_number: textOrNull,
  address: z
    .object({
      street: textOrNull,
      postcode: textOrNull,
      city: textOrNull,
      state: textOrNull,
      country_code: textOrNull,
    })
    .nullish(),
};

export function partyOf(party: z.infer<z.ZodObject<typeof partyFields>>): Party {
  const { name, email, address, tax_identification_number: taxId } = party;
  return {
    name,
    email,
    address: address
      ? {
          line1: address.street,
          line2: null,
          postalCode: address.postcode,
          city: address.city,
          state: address.state,
          country: address.country_code?.toUpperCase() ?? null,
        }
      : null,
    taxId: taxId ? { value: taxId, type: null } : null,
  };
}

/** Customers have no events, so without an API key this is all that is heard of them. */
export function accountFacts(
  accountId: string | null,
  source: string,
  party: Party | null = null,
): AnyFact[] {
  const data = withoutBlanks({ ...party });
  return accountId ? [{ kind: 'account', id: accountId, source, objectTime: 0, data }] : [];
}

export interface Envelope extends TranslationOptions {
  /** What follows the first dot in the event's name. */
  action: string;
  sentAt: Instant;
}

export type Translator = (payload: JsonObject, envelope: Envelope) => AnyFact[];

/** Up to version 2025-04-25 the resource is in `data.object`, and from then on it is `data` itself. */
function isNested({ data }: JsonObject): boolean {
  return isJsonObject(data) && isJsonObject(data.object);
}

export function resourceIn(payload: JsonObject): JsonObject {
  const data = isJsonObject(payload.data) ? payload.data : {};
  return isJsonObject(data.object) ? data.object : data;
}

export function translator<Data>(
  schema: z.ZodType<Data>,
  toFacts: (resource: Data, envelope: Envelope) => AnyFact[],
): Translator {
  const flat = z.object({ data: schema });
  const nested = z.object({ data: z.object({ object: schema }) });
  return (payload, envelope) =>
    toFacts(isNested(payload) ? read(nested, payload).data.object : read(flat, payload).data, envelope);
}

/** Dated by the event, because `updated_at` can stay as it was when an object changes. */
export function fullCopy(
  { action, sentAt }: Envelope,
  stage = 0,
): { source: string; objectTime: Instant; rank: number } {
  return { source: FULL_SOURCE, objectTime: sentAt, rank: 2 * stage + Number(action !== 'created') };
}

export function familyOf({ name }: JsonObject): string {
  return typeof name === 'string' ? (name.split('.')[0] ?? '') : '';
}
