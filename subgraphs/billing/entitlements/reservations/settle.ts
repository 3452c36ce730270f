import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Rejection, rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../../platform/money/quantity.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { BATCH_LIMITS, fitsMeter, WHOLE_AMOUNTS } from '../spending/requests.js';
import { Till } from '../spending/till.js';
import type { ReservationOutcome } from './reserve.js';
import { type ReservationRow, reservations } from './tables.js';
import type { ReservationSettleInput } from './types.js';

type Outcome = ReservationOutcome | Rejection;

export async function settle(runtime: Runtime, input: ReservationSettleInput): Promise<ReservationOutcome> {
  const review = new InputReview(['input']);
  review.check(new Decimal(input.amount).gte(0), 'amount', "The amount can't be negative.");
  reviewQuantity(review, 'amount', input.amount);
  review.conclude();
  const outcome = await runtime.use(settlers).submit(input);
  if (outcome instanceof Rejection) throw outcome;
  return outcome;
}

function settlers(runtime: Runtime): Batcher<ReservationSettleInput, Outcome> {
  return new Batcher(
    (requests) => runtime.database.write((tx) => settleAll(runtime, tx, requests)),
    BATCH_LIMITS,
  );
}

async function settleAll(
  runtime: Runtime,
  tx: Transaction,
  requests: ReservationSettleInput[],
): Promise<Outcome[]> {
  // The first reading only tells whose locks to take.
  const seen = await tx.find(reservations, { id: requests.map(({ id }) => id), allowed: true });
  const keys = seen.flatMap(({ customerKey, featureKey, creditCost }) =>
    [featureKey, creditCost?.poolKey ?? featureKey].map((key) => ({ customerKey, featureKey: key })),
  );
  const till = await Till.open(runtime, tx, keys);
  const locked = await tx.find(reservations, { id: seen.map(({ id }) => id) });
  const rows = new Map(locked.map((row) => [row.id, row]));

  const outcomes: Outcome[] = [];
  for (const { id, amount } of requests) {
    const row = rows.get(id);
    const refusal = row && refusalOf(till, row, amount);
    if (!row || refusal) {
      outcomes.push(
        refusal ?? rejection('NOT_FOUND', ['input', 'id'], 'There is no reservation with this id.'),
      );
      continue;
    }
    const reservation = { ...row, heldUntil: null, settledAmount: amount };
    if (row.settledAmount === null) {
      rows.set(id, reservation);
      tx.save(reservations, reservation);
      await record(till, row, amount);
    }
    outcomes.push({ reservation, value: till.accountOf(row).value() });
  }
  await till.close();
  return outcomes;
}

function refusalOf(
  { catalog }: Till,
  { featureKey, settledAmount }: ReservationRow,
  amount: DecimalText,
): Rejection | undefined {
  const field = ['input', 'amount'];
  if (settledAmount !== null && settledAmount !== amount)
    return rejection('CONFLICT', field, `This reservation has already been settled for ${settledAmount}.`);
  return fitsMeter(catalog, featureKey, amount) ? undefined : rejection('INVALID', field, WHOLE_AMOUNTS);
}

/**
 * The usage is of the present, as a spend's is. But where what was reserved could no longer be spent, as after
 * the end of a plan or a pack, it is dated at the reservation, so that what allowed the work pays for it.
 */
async function record(till: Till, reservation: ReservationRow, amount: DecimalText): Promise<void> {
  const { customerKey, featureKey, payerKey, createdAt, creditCost } = reservation;
  till.purseOf({ customerKey, featureKey: payerKey }).free(reservation);
  if (new Decimal(amount).isZero()) return;
  const account = till.accountOf(reservation);
  const payer = account.payerOf(Decimal.min(amount, reservation.amount));
  const isPoolOnly = account.isOwnLapsed;
  if (payer) account.spend(payer, amount);
  else await till.spendEarlier({ customerKey, featureKey, amount, at: createdAt, creditCost, isPoolOnly });
}
