import type { InputReview } from '../../../platform/input-review.js';
import { isJsonObject } from '../../../platform/json.js';
import { parseCurrency } from '../../../platform/money/currencies.js';
import type { Address } from '../../../providers/facts/billing.js';
import type { CustomerProfile } from './tables.js';
import type { CustomerUpsertInput } from './types.js';

const MAX_LINE_LENGTH = 256;
const MAX_TEXT_LENGTH = 1024;
const MAX_METADATA_ENTRIES = 50;
const MAX_SUBJECT_KEYS = 100;

const ADDRESS_LINES = ['line1', 'line2', 'postalCode', 'city', 'state'] as const;

/** Checks the input, and gives the fields that it sets in their stored form. */
export function profileChangesOf(review: InputReview, input: CustomerUpsertInput): CustomerProfile {
  const { name, email, address, taxId, currency, description, metadata } = input;
  review.text('name', name, MAX_LINE_LENGTH);
  review.text('description', description, MAX_TEXT_LENGTH);
  review.check(
    (input.subjectKeys?.length ?? 0) <= MAX_SUBJECT_KEYS,
    'subjectKeys',
    `A customer has at most ${MAX_SUBJECT_KEYS} subject keys.`,
  );
  review.check(
    email == null || (email.length <= MAX_LINE_LENGTH && /^[^\s@]+@[^\s@]+$/.test(email)),
    'email',
    'An email address looks like name@example.com.',
  );
  review.check(
    currency == null || parseCurrency(currency) !== null,
    'currency',
    'A currency is an ISO 4217 code, such as USD.',
  );
  review.check(
    metadata == null || isMetadata(metadata),
    'metadata',
    `Metadata is an object of at most ${MAX_METADATA_ENTRIES} strings, each of at most ${MAX_TEXT_LENGTH} characters.`,
  );
  if (address) reviewAddress(review.within('address'), address);
  review.within('taxId').name('value', taxId?.value, 64);
  review.within('taxId').name('type', taxId?.type, 64);
  review.conclude();

  return {
    name,
    email,
    description,
    address: address && completed(address),
    taxId: taxId && { value: taxId.value, type: taxId.type ?? null },
    currency: currency && parseCurrency(currency),
    metadata: metadata as CustomerProfile['metadata'],
  };
}

function isMetadata(value: unknown): boolean {
  if (!isJsonObject(value)) return false;
  const entries = Object.entries(value);
  return (
    entries.length <= MAX_METADATA_ENTRIES &&
    entries.flat().every((text) => typeof text === 'string' && text.length <= MAX_TEXT_LENGTH)
  );
}

function reviewAddress(review: InputReview, address: Partial<Address>): void {
  for (const line of ADDRESS_LINES) review.text(line, address[line], MAX_LINE_LENGTH);
  review.country('country', address.country);
}

function completed({ line1, line2, postalCode, city, state, country }: Partial<Address>): Address {
  return {
    line1: line1 ?? null,
    line2: line2 ?? null,
    postalCode: postalCode ?? null,
    city: city ?? null,
    state: state ?? null,
    country: country?.toUpperCase() ?? null,
  };
}
