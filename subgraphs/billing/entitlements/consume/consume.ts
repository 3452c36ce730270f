import { unique } from '../../../../platform/collections.js';
import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../../platform/money/quantity.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../platform/text.js';
import { catalogOf } from '../../catalog/client.js';
import { lockCustomer } from '../../customers/save.js';
import { recordSpends } from '../../usage/spend.js';
import { isAdditive } from '../engine/replay.js';
import { type EntitlementValue, totalOf } from '../engine/value.js';
import { evaluate, type Evaluation } from '../evaluate.js';
import { readRows } from '../read.js';
import { saveForRecheck } from '../recheck.js';
import { consumptions, type EntitlementKey, idOf } from '../tables.js';
import type { EntitlementConsumeInput } from './types.js';

const MAX_IDEMPOTENCY_KEY_LENGTH = 255;

interface Request extends EntitlementKey {
  /** Stands for the idempotency key. */
  id: string;
  meterSlug: string;
  amount: DecimalText;
}

export interface Decision {
  allowed: boolean;
  /** The amount that was decided on. For a repeat, it is the first request's. */
  amount: DecimalText;
  value: EntitlementValue;
}

export async function consume(runtime: Runtime, input: EntitlementConsumeInput): Promise<Decision> {
  const { customerKey, featureKey, amount, idempotencyKey } = input;
  const meterSlug = await reviewConsumption(runtime, input);
  const id = sha256(JSON.stringify([customerKey, featureKey, idempotencyKey]));
  const decision = await runtime.use(consumers).submit({ id, customerKey, featureKey, meterSlug, amount });
  if (decision.amount === amount) return decision;
  const message = `This key has already been used for an amount of ${decision.amount}.`;
  throw rejection('CONFLICT', ['input', 'idempotencyKey'], message);
}

/** Gives the slug of the feature's meter. */
async function reviewConsumption(runtime: Runtime, input: EntitlementConsumeInput): Promise<string> {
  const { featureKey } = input;
  const catalog = await catalogOf(runtime);
  const meter = catalog.meterOf(featureKey);
  const isKnown = catalog.feature(featureKey) !== null;
  const amount = new Decimal(input.amount);
  const review = new InputReview(['input']);
  review.name('idempotencyKey', input.idempotencyKey, MAX_IDEMPOTENCY_KEY_LENGTH);
  review.check(isKnown, 'featureKey', `The catalog has no feature \`${featureKey}\`.`, 'NOT_FOUND');
  review.check(
    !isKnown || (meter !== null && isAdditive(meter.aggregation)),
    'featureKey',
    'Only a feature with a SUM or COUNT meter can be consumed.',
  );
  review.check(amount.gt(0), 'amount', 'The amount must be more than 0.');
  reviewQuantity(review, 'amount', input.amount);
  review.check(
    meter?.aggregation !== 'COUNT' || amount.isInteger(),
    'amount',
    'A COUNT meter takes whole amounts.',
  );
  review.conclude();
  return meter?.slug ?? '';
}

/** Requests that wait together share one lock, one reading of each balance and one commit. */
function consumers(runtime: Runtime): Batcher<Request, Decision> {
  return new Batcher((requests) => runtime.database.write((tx) => decideAll(runtime, tx, requests)), {
    batchSize: 400,
    waiting: 10_000,
  });
}

/** One entitlement's balance as a batch spends it. */
class Purse {
  spent = ZERO;
  value: EntitlementValue;

  constructor(
    readonly evaluation: Evaluation,
    readonly meterSlug: string,
  ) {
    this.value = evaluation.value;
  }

  /** A balance that a provider keeps can't be spent here. */
  trySpend(amount: DecimalText): boolean {
    const { type, isSoftLimit, remaining } = this.value;
    const allowed =
      type === 'METERED' ? isSoftLimit === true || totalOf(remaining).gte(amount) : type !== null;
    if (!allowed) return false;
    this.spent = this.spent.plus(amount);
    this.value = this.evaluation.valueAfter(this.spent);
    return true;
  }
}

async function decideAll(runtime: Runtime, tx: Transaction, requests: Request[]): Promise<Decision[]> {
  await lockCustomer(tx, ...unique(requests.map(({ customerKey }) => customerKey)));
  const earlier = await tx.find(consumptions, { id: requests.map(({ id }) => id) });
  const answers = new Map(earlier.map((answer) => [answer.id, answer]));
  const distinct = [...new Map(requests.map((request) => [idOf(request), request])).values()];
  const evaluations = await evaluate(runtime, tx, await readRows(runtime, tx, distinct));
  const purses = new Map(
    distinct.map((request, index) => [
      idOf(request),
      new Purse(evaluations[index] as Evaluation, request.meterSlug),
    ]),
  );

  const decisions = requests.map((request): Decision => {
    const { id, amount } = request;
    const purse = purses.get(idOf(request)) as Purse;
    let answer = answers.get(id);
    if (!answer) {
      answer = { id, amount, allowed: purse.trySpend(amount), decidedAt: purse.evaluation.at };
      answers.set(id, answer);
      tx.save(consumptions, answer);
    }
    return { allowed: answer.allowed, amount: answer.amount, value: purse.value };
  });
  await recordAll(
    runtime,
    tx,
    [...purses.values()].filter(({ spent }) => !spent.isZero()),
  );
  return decisions;
}

async function recordAll(runtime: Runtime, tx: Transaction, purses: readonly Purse[]): Promise<void> {
  if (purses.length === 0) return;
  const spends = purses.map(({ evaluation: { row, at }, meterSlug, spent }) => ({
    customerKey: row.customerKey,
    featureKey: row.featureKey,
    meterSlug,
    amount: spent.toFixed(),
    at,
  }));
  for (const { evaluation } of purses)
    await saveForRecheck(runtime, tx, { ...evaluation.row, asOf: evaluation.at });
  await recordSpends(runtime, tx, spends);
}
