import type { InputReview } from '../../../../platform/input-review.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import { averageLength, DAY, HOUR } from '../../../../platform/time/duration.js';
import type { Party } from '../../../../providers/facts/billing.js';
import type { BillingProfileUpsertInput, SupplierInput } from './types.js';
import type { BillingWorkflowInput } from './workflow-types.js';
import type { TaxRate, Workflow } from './workflow.js';

const MAX_TAX_RATES = 500;
const MAX_RETRIES = 10;
const LONGEST_WAIT = 366 * DAY;

export function reviewWorkflow(review: InputReview, input: BillingWorkflowInput | null | undefined): void {
  for (const name of ['collectionInterval', 'draftPeriod', 'dueAfter', 'cancelAfterPastDue'] as const)
    review.check(
      averageLength(input?.[name] ?? 'P0D') <= LONGEST_WAIT,
      name,
      `\`${name}\` can be at most a year.`,
    );
  const between = averageLength(input?.collectionSchedule?.interval ?? 'P1D');
  review
    .within('collectionSchedule')
    .check(
      between >= HOUR && between <= LONGEST_WAIT,
      'interval',
      'Collections are from an hour to a year apart.',
    );
  const waits = (input?.paymentRetries ?? []).map(averageLength);
  review.check(
    waits.length <= MAX_RETRIES && waits.every((wait) => wait >= HOUR && wait <= LONGEST_WAIT),
    'paymentRetries',
    `Give at most ${MAX_RETRIES} retries, each from an hour to a year after the last.`,
  );
  review.check((input?.sandboxAttempts ?? 1) >= 1, 'sandboxAttempts', '`sandboxAttempts` is at least 1.');
  review.name('defaultTaxCode', input?.defaultTaxCode);
  review.name('taxExemptionNote', input?.taxExemptionNote, 300);
}

/** A null removes the setting, so that what lies under it shows. */
export function changedWorkflow(
  before: Partial<Workflow>,
  input: BillingWorkflowInput | null | undefined,
): Partial<Workflow> {
  if (input === null) return {};
  const given = Object.entries(input ?? {}).filter(([, value]) => value !== undefined);
  const merged = new Map<string, unknown>([...Object.entries(before), ...given]);
  return Object.fromEntries([...merged].filter(([, value]) => value !== null));
}

export function readSupplier(review: InputReview, { name, email, address, taxId }: SupplierInput): Party {
  review.name('name', name, 256);
  review.name('email', email, 320);
  const {
    line1 = null,
    line2 = null,
    postalCode = null,
    city = null,
    state = null,
    country = null,
  } = address ?? {};
  const parts = { line1, line2, postalCode, city, state };
  for (const [field, text] of Object.entries(parts)) review.within('address').text(field, text, 256);
  review.within('address').country('country', country);
  review.within('taxId').name('value', taxId?.value, 64);
  review.within('taxId').name('type', taxId?.type, 64);
  return {
    name,
    email: email ?? null,
    address: address ? { ...parts, country: country?.toUpperCase() ?? null } : null,
    taxId: taxId ? { value: taxId.value, type: taxId.type ?? null } : null,
  };
}

export function readTaxRates(
  review: InputReview,
  inputs: NonNullable<BillingProfileUpsertInput['taxRates']>,
): TaxRate[] {
  review.check(
    inputs.length <= MAX_TAX_RATES,
    'taxRates',
    `A profile has at most ${MAX_TAX_RATES} tax rates.`,
  );
  const seen = new Set<string>();
  return inputs
    .slice(0, MAX_TAX_RATES)
    .map(({ name, percent, country = null, state = null, code = null }, index) => {
      const rate = review.within('taxRates', index);
      rate.name('name', name, 50);
      rate.name('state', state);
      rate.name('code', code);
      const share = new Decimal(percent);
      rate.check(
        share.gte(0) && share.lte(100) && share.decimalPlaces() <= 6,
        'percent',
        'A rate is from 0 to 100, with at most 6 decimals.',
      );
      rate.country('country', country);
      rate.check(state === null || country !== null, 'state', 'A rate for a state needs its country.');
      const reach = JSON.stringify([country, state, code].map((part) => part?.toUpperCase()));
      rate.check(
        !seen.has(reach),
        'name',
        'An earlier rate has the same country, state and code.',
        'DUPLICATE',
      );
      seen.add(reach);
      return { name, percent, country: country?.toUpperCase() ?? null, state, code };
    });
}
