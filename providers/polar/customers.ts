import { z } from 'zod';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import type { TaxId } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { absence, customerKeyIn, metadata, text, withoutBlanks } from '../reading.js';
import { address, copyOf, createdAtOf, entity, type Envelope, time } from './reading.js';

/** Deleting a customer frees its `external_id` for another, and moves the value to this field of its metadata. */
export const FORMER_EXTERNAL_ID = '__external_id';

/** A pair of number and kind. Spaire's documentation shows it as an object. */
const taxId = z
  .preprocess((pair) => (isJsonObject(pair) ? Object.values(pair) : pair), z.array(text).nullish())
  .transform((pair): TaxId | null => (pair?.[0] ? { value: pair[0], type: pair[1] ?? null } : null));

export const customerSchema = entity.extend({
  external_id: text,
  metadata,
  type: text,
  name: text,
  billing_name: text,
  email: text,
  billing_address: address,
  tax_id: taxId,
  deleted_at: time,
});

type Customer = z.infer<typeof customerSchema>;

export function customerKeyOf(customer: JsonObject, names: readonly string[]): string | null {
  return (
    customerKeyIn(customer, ['external_id']) ??
    customerKeyIn(customer.metadata, [FORMER_EXTERNAL_ID, ...names])
  );
}

export function customerFacts(customer: Customer, envelope: Envelope): AnyFact[] {
  return accountFacts(customer, envelope, false);
}

export function embeddedCustomerFacts(customer: Customer | null | undefined, envelope: Envelope): AnyFact[] {
  return customer ? accountFacts(customer, envelope, true) : [];
}

function accountFacts(customer: Customer, envelope: Envelope, isEmbedded: boolean): AnyFact[] {
  const customerKey = customerKeyOf(customer, envelope.customerKeyNames);
  const isDeleted = customer.deleted_at != null || (!isEmbedded && envelope.action === 'deleted');
  const data = {
    customerKey,
    name: customer.name ?? customer.billing_name ?? null,
    email: customer.email ?? null,
    address: customer.billing_address ?? null,
    taxId: customer.tax_id,
    metadata: customer.metadata,
    createdAt: createdAtOf(customer),
  };
  // Only a live customer's own event can take its key away, so other copies with a key are kept apart.
  const partialSource = customerKey === null ? 'embedded' : 'embedded with key';
  const fact: AnyFact =
    isEmbedded || isDeleted
      ? { kind: 'account', ...copyOf(customer, partialSource, envelope), data: withoutBlanks(data) }
      : {
          kind: 'account',
          ...copyOf(customer, FULL_SOURCE, envelope),
          rank: Number(envelope.action !== 'created'),
          data,
        };
  return isDeleted ? [fact, absence('account', fact.id, LATEST_INSTANT)] : [fact];
}
