import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../../platform/money/quantity.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../platform/text.js';
import { formatInstant, type Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { declareCustomer, lockCustomer } from '../../customers/save.js';
import { DEFAULT_PRIORITY, paidByPool, reviewKey, reviewPriority, reviewRecurrence } from '../change.js';
import type { Terms } from '../engine/timeline.js';
import { presentFor } from '../evaluate.js';
import { readRow } from '../read.js';
import { changeOwner, type SourceOwner } from '../sources/save.js';
import { endedAt } from '../sources/stored.js';
import { type EntitlementKey, idOf, type StoredSource } from '../tables.js';
import type { EntitlementCreateInput } from './types.js';

/** A config is read at every check. */
const MAX_CONFIG_LENGTH = 16_384;

const METERED_FIELDS = [
  'usagePeriod',
  'issueAfterReset',
  'issueAfterResetPriority',
  'isSoftLimit',
  'preserveOverageAtReset',
  'measureUsageFrom',
] as const;

function ownerOf(key: EntitlementKey): SourceOwner {
  return { id: `manual:${sha256(idOf(key))}`, provider: 'NATIVE', customerKey: key.customerKey };
}

export async function createEntitlement(runtime: Runtime, input: EntitlementCreateInput): Promise<void> {
  const { customerKey, featureKey } = input;
  reviewCreation(input, await catalogOf(runtime), runtime.clock.now());

  await runtime.database.write(async (tx) => {
    await declareCustomer(runtime, tx, customerKey);
    const now = presentFor(runtime, await readRow(runtime, tx, input));
    const from = input.measureUsageFrom ?? now;
    await changeOwner(runtime, tx, ownerOf(input), ({ sources }) => {
      refuseOverlap(sources.at(-1), from, now);
      const source: StoredSource = {
        kind: 'MANUAL',
        featureKey,
        terms: termsOf(input, from),
        from,
        to: input.activeTo ?? null,
        since: from,
        startsAfresh: true,
      };
      return { sources: [...sources, source] };
    });
  });
}

/** Ends it now. Its history stays, and so do the customer's grants. */
export function deleteEntitlement(runtime: Runtime, key: EntitlementKey): Promise<void> {
  const review = new InputReview(['input']);
  reviewKey(review, key);
  review.conclude();
  return runtime.database.write(async (tx) => {
    await lockCustomer(tx, key.customerKey);
    const now = presentFor(runtime, await readRow(runtime, tx, key));
    await changeOwner(runtime, tx, ownerOf(key), ({ sources }) => {
      if (sources.some(({ to }) => now < (to ?? Infinity))) return { sources: endedAt(sources, now) };
      throw rejection(
        'NOT_FOUND',
        ['input', 'featureKey'],
        `\`${key.customerKey}\` was not given \`${key.featureKey}\` by hand. What a subscription gives ends with it.`,
      );
    });
  });
}

function refuseOverlap(previous: StoredSource | undefined, from: Instant, now: Instant): void {
  if (!previous) return;
  if (previous.to === null || previous.to > now) {
    const message = 'The customer was already given this feature by hand. Delete that entitlement first.';
    throw rejection('CONFLICT', ['input', 'featureKey'], message);
  }
  if (previous.to > from) {
    const message = `An earlier entitlement ran until ${formatInstant(previous.to)}.`;
    throw rejection('CONFLICT', ['input', 'measureUsageFrom'], message);
  }
}

function termsOf(input: EntitlementCreateInput, from: Instant): Terms {
  const { type, usagePeriod } = input;
  if (type === 'BOOLEAN') return { type };
  if (type === 'COUNTED') return { type, limit: input.limit ?? null };
  if (type === 'STATIC') return { type, config: input.config };
  return {
    type,
    allowance: input.issueAfterReset ?? null,
    priority: input.issueAfterResetPriority ?? DEFAULT_PRIORITY,
    isSoftLimit: input.isSoftLimit ?? false,
    preserveOverage: input.preserveOverageAtReset ?? false,
    usagePeriod: usagePeriod ? { interval: usagePeriod.interval, anchor: usagePeriod.anchor ?? from } : null,
  };
}

function reviewCreation(input: EntitlementCreateInput, catalog: Catalog, now: Instant): void {
  const { type, featureKey, config, limit } = input;
  const [feature, pool] = [catalog.feature(featureKey), catalog.poolOf(featureKey)];
  const hasUsage = catalog.aggregationOf(featureKey) !== null;
  const review = new InputReview(['input']);
  review.check(feature !== null, 'featureKey', `The catalog has no feature \`${featureKey}\`.`, 'NOT_FOUND');
  review.check(feature?.archivedAt == null, 'featureKey', `The feature \`${featureKey}\` is archived.`);
  review.check((input.activeTo ?? Infinity) > now, 'activeTo', '`activeTo` must be in the future.');
  review.check(
    (type === 'STATIC') === (config != null),
    'config',
    'A static entitlement needs a `config`, and no other has one.',
  );
  review.text('config', JSON.stringify(config), MAX_CONFIG_LENGTH);
  review.check(type === 'COUNTED' || limit == null, 'limit', 'Only a counted entitlement has `limit`.');
  review.check(
    limit == null || (new Decimal(limit).isInteger() && new Decimal(limit).gte(0)),
    'limit',
    'A limit is a whole number, 0 or more.',
  );
  reviewQuantity(review, 'limit', limit);
  review.check(
    type !== 'COUNTED' || !hasUsage,
    'type',
    `The feature \`${featureKey}\` is metered, so it can't be counted.`,
  );

  if (type === 'METERED') {
    const from = input.measureUsageFrom ?? now;
    review.check(!feature || hasUsage, 'type', `The feature \`${featureKey}\` has no meter.`);
    review.check(!pool, 'featureKey', paidByPool(featureKey, pool?.key ?? ''));
    review.check(from <= now, 'measureUsageFrom', "`measureUsageFrom` can't be in the future.");
    review.check(
      new Decimal(input.issueAfterReset ?? 0).gte(0),
      'issueAfterReset',
      "An allowance can't be negative.",
    );
    reviewQuantity(review, 'issueAfterReset', input.issueAfterReset);
    reviewPriority(review, 'issueAfterResetPriority', input.issueAfterResetPriority ?? DEFAULT_PRIORITY);
    reviewRecurrence(review.within('usagePeriod'), input.usagePeriod, now - from);
  } else {
    for (const field of METERED_FIELDS)
      review.check((input[field] ?? false) === false, field, `Only a metered entitlement has \`${field}\`.`);
  }
  review.conclude();
}
