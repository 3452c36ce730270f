import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { newId, type Origin } from '../../../../platform/ids.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../../platform/money/quantity.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { lockCustomer } from '../../customers/save.js';
import {
  DEFAULT_PRIORITY,
  lockMetered,
  reviewKey,
  reviewNotBefore,
  reviewPriority,
  reviewRecurrence,
  type RunningPeriod,
} from '../change.js';
import { endOfGrant, type GrantTerms } from '../engine/timeline.js';
import { evaluateOne } from '../evaluate.js';
import { followPackTimes } from '../packs/times.js';
import { readRow } from '../read.js';
import { recompute } from '../save.js';
import { type GrantRow, grants } from '../tables.js';
import { nextTurn } from '../turns.js';
import type { GrantCreateInput } from './types.js';

/** Every check reads all the grants that are not yet spent or over. */
const MAX_OPEN_GRANTS = 500;
const MAX_METADATA_LENGTH = 4096;

/** Gives the grant's id. */
export function createGrant(runtime: Runtime, input: GrantCreateInput): Promise<string> {
  const { customerKey, featureKey, idempotencyKey = null, metadata = null } = input;
  const review = new InputReview(['input']);
  reviewKey(review, input);
  review.name('idempotencyKey', idempotencyKey);
  review.conclude();

  return runtime.database.write(async (tx) => {
    await lockCustomer(tx, customerKey);
    const earlier = idempotencyKey && (await tx.findOne(grants, { customerKey, featureKey, idempotencyKey }));
    if (earlier && earlier.terms.amount === input.amount) return earlier.id;
    if (earlier) {
      const message = `This key has already made a grant of ${earlier.terms.amount}.`;
      throw rejection('CONFLICT', ['input', 'idempotencyKey'], message);
    }

    const period = await lockMetered(runtime, tx, input);
    const terms = termsOf(input, period.now);
    reviewGrant(input, terms, period);
    const startTurn = await nextTurn(runtime, tx, period.row, period.now, input.effectiveAt);
    const row = {
      id: terms.id,
      customerKey,
      featureKey,
      idempotencyKey,
      terms: { ...terms, startTurn },
      metadata,
    };
    await saveGrant(runtime, tx, row, 'grant.created', terms.effectiveAt);
    return terms.id;
  });
}

/** What is left of the grant is lost, and what it has covered stays covered. */
export function voidGrant(
  runtime: Runtime,
  id: string,
  effectiveAt: Instant | null | undefined,
): Promise<void> {
  return runtime.database.write(async (tx) => {
    const seen = await tx.findOne(grants, { id });
    if (!seen) throw rejection('NOT_FOUND', ['id'], 'There is no grant with this id.');
    await lockCustomer(tx, seen.customerKey);
    const row = (await tx.findOne(grants, { id })) ?? seen;
    const {
      row: entitlement,
      at: now,
      last,
    } = await evaluateOne(runtime, tx, await readRow(runtime, tx, row));
    const voidedAt = effectiveAt ?? now;

    const review = new InputReview();
    review.check(row.terms.voidedAt === null, 'id', 'The grant has already been voided.', 'CONFLICT');
    review.check(voidedAt <= now, 'effectiveAt', "A grant can't be voided in the future.");
    reviewNotBefore(review, 'effectiveAt', voidedAt, last.closing.periodStart ?? last.from);
    review.conclude();
    const voidTurn = await nextTurn(runtime, tx, entitlement, now, effectiveAt);
    const bought = row.terms.bought && { ...row.terms.bought, isVoidedByHand: true };
    const voided = { ...row, terms: { ...row.terms, voidedAt, voidTurn, bought } };
    await saveGrant(runtime, tx, voided, 'grant.voided', voidedAt);
    if (bought) await followPackTimes(runtime, tx, row);
  });
}

async function saveGrant(
  runtime: Runtime,
  tx: Transaction,
  row: Omit<GrantRow, 'endsAt'>,
  type: EventType<'billing'>,
  changedAt: Instant,
): Promise<void> {
  tx.save(grants, { ...row, endsAt: endOfGrant(row.terms) });
  announceGrant(runtime, tx, type, row);
  await recompute(runtime, tx, row, changedAt);
}

export function announceGrant(
  runtime: Runtime,
  tx: Transaction,
  type: EventType<'billing'>,
  { id: grantId, customerKey: ownerKey, featureKey }: Omit<GrantRow, 'endsAt'>,
  provider: Origin = 'NATIVE',
): void {
  runtime.events.append(tx, {
    topic: 'billing',
    type,
    provider,
    audience: 'members',
    ownerKey,
    refs: { featureKey, grantId },
  });
}

function termsOf(input: GrantCreateInput, now: Instant): GrantTerms {
  const { amount, recurrence } = input;
  const effectiveAt = input.effectiveAt ?? now;
  return {
    id: newId(),
    amount,
    priority: input.priority ?? DEFAULT_PRIORITY,
    effectiveAt,
    expiresAt: input.expiresAt ?? null,
    voidedAt: null,
    minRollover: input.minRollover ?? '0',
    maxRollover: input.maxRollover ?? amount,
    recurrence: recurrence
      ? { interval: recurrence.interval, anchor: recurrence.anchor ?? effectiveAt }
      : null,
    createdAt: now,
  };
}

function reviewGrant(
  input: GrantCreateInput,
  terms: GrantTerms,
  { row, now, periodStart }: RunningPeriod,
): void {
  const { effectiveAt, expiresAt } = terms;
  const minRollover = new Decimal(terms.minRollover);
  const isPositive = new Decimal(terms.amount).gt(0);
  const review = new InputReview(['input']);
  review.check(isPositive, 'amount', 'A grant must be of more than 0.');
  for (const field of ['amount', 'minRollover', 'maxRollover'] as const)
    reviewQuantity(review, field, input[field]);
  reviewPriority(review, 'priority', terms.priority);
  reviewNotBefore(review, 'effectiveAt', effectiveAt, periodStart);
  review.check(
    (expiresAt ?? Infinity) > effectiveAt,
    'expiresAt',
    'A grant must expire after it takes effect.',
  );
  review.check(minRollover.gte(0), 'minRollover', "`minRollover` can't be negative.");
  review.check(
    !isPositive || minRollover.lte(terms.maxRollover),
    'maxRollover',
    "`maxRollover`, which is the amount by default, can't be less than `minRollover`.",
  );
  reviewRecurrence(review.within('recurrence'), input.recurrence, now - effectiveAt);
  review.text('metadata', JSON.stringify(input.metadata), MAX_METADATA_LENGTH);
  review.check(
    row.timeline.grants.length < MAX_OPEN_GRANTS,
    'featureKey',
    `An entitlement can have at most ${MAX_OPEN_GRANTS} grants that are not yet spent or over.`,
    'LIMIT_EXCEEDED',
  );
  review.conclude();
}
