import { z } from 'zod';
import { mirroredId } from '../../platform/ids.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import { SECOND } from '../../platform/time/duration.js';
import { type Instant, LATEST_INSTANT } from '../../platform/time/instant.js';
import type { Address, TaxId } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import type { TranslationOptions } from '../provider.js';
import { customerKeyIn, id, read, statusWord, textOrNull } from '../reading.js';

export function stripeId(externalId: string): string {
  return mirroredId('STRIPE', externalId);
}

/** Seconds. Only what Tollgraph has fetched has a fraction. */
export const seconds = z
  .number()
  .min(0)
  .max(LATEST_INSTANT / SECOND)
  .transform((value) => Math.round(value * SECOND));

export const time = seconds.nullish().transform((value) => value ?? null);

/** The id of another object, which Stripe may have expanded into the object itself. */
export const externalReference = z.preprocess((value) => (isJsonObject(value) ? value.id : value), id);

export const reference = externalReference.nullish().transform((value) => (value ? stripeId(value) : null));

/** Null where Stripe gives only the object's id. */
export function ifExpanded<Data>(schema: z.ZodType<Data>): z.ZodType<Data | null | undefined> {
  return z.preprocess((value) => (typeof value === 'string' ? null : value), schema.nullish());
}

/** Stripe's types let an invoice or a refund have no status. */
export const optionalStatus = statusWord.nullable().transform((word) => word ?? 'unknown');

export function listOf<Item>(item: z.ZodType<Item>): z.ZodType<{ data: Item[]; has_more?: boolean | null }> {
  return z.object({ data: z.array(item), has_more: z.boolean().nullish() });
}

export const addressSchema = z
  .object({
    line1: textOrNull,
    line2: textOrNull,
    postal_code: textOrNull,
    city: textOrNull,
    state: textOrNull,
    country: textOrNull,
  })
  .transform(({ postal_code: postalCode, country, ...rest }): Address => ({
    ...rest,
    postalCode,
    country: country?.toUpperCase() ?? null,
  }))
  .nullable()
  .default(null);

export const taxIdSchema = z
  .object({ type: textOrNull, value: textOrNull })
  .transform(({ type, value }): TaxId | null => (value ? { type, value } : null));

export interface Envelope extends TranslationOptions {
  /** What follows the last dot in the event's type, or in that of the thin event that prompted a fetch. */
  action: string;
  sentAt: Instant;
}

export type Translator = (payload: JsonObject, envelope: Envelope) => AnyFact[];

/** A translator of the payload's `data.object`. */
export function translator<Data>(
  schema: z.ZodType<Data>,
  toFacts: (object: Data, envelope: Envelope) => AnyFact[],
): Translator {
  const withEnvelope = z.object({ data: z.object({ object: schema }) });
  return (payload, envelope) => toFacts(read(withEnvelope, payload).data.object, envelope);
}

/** Stripe's objects carry no version, so the event's time stands for it. At one stage, the creation comes first. */
export function fullCopy(
  { action, sentAt }: Envelope,
  stage = 0,
): { source: string; objectTime: Instant; rank: number } {
  return { source: FULL_SOURCE, objectTime: sentAt, rank: 2 * stage + Number(action !== 'created') };
}

export function clientReferenceIn(session: JsonObject): string | null {
  return customerKeyIn(session, ['client_reference_id']);
}

export function objectIn(payload: JsonObject): JsonObject {
  return isJsonObject(payload.data) && isJsonObject(payload.data.object) ? payload.data.object : {};
}

/** Splits `customer.subscription.updated` into its family and its action. */
export function partsOf({ type }: JsonObject): { family: string; action: string } {
  const [, family = '', action = ''] = /^(.*)\.([^.]*)$/.exec(typeof type === 'string' ? type : '') ?? [];
  return { family, action };
}
