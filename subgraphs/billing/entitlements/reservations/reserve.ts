import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Rejection, rejection } from '../../../../platform/errors.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { addDuration, averageLength, DAY, type Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import type { EntitlementValue } from '../engine/value.js';
import { BATCH_LIMITS, idOfRequest, refuseOtherAmount, reviewSpending } from '../spending/requests.js';
import { type Payer, priceOf } from '../spending/account.js';
import { Till } from '../spending/till.js';
import type { EntitlementKey } from '../tables.js';
import { scheduleExpiry } from './expiry.js';
import { type ReservationRow, reservations } from './tables.js';
import type { EntitlementReserveInput } from './types.js';

const DEFAULT_LIFETIME = 'PT15M';
/** When one expires, those that are still open are all read. */
const MAX_OPEN_RESERVATIONS = 10_000;

interface Request extends EntitlementKey {
  id: string;
  amount: DecimalText;
  expiresIn: Duration;
}

export interface ReservationOutcome {
  reservation: ReservationRow;
  value: EntitlementValue;
}

export async function reserve(runtime: Runtime, input: EntitlementReserveInput): Promise<ReservationOutcome> {
  const { customerKey, featureKey, amount } = input;
  const expiresIn = input.expiresIn ?? DEFAULT_LIFETIME;
  const lifetime = averageLength(expiresIn);
  const review = reviewSpending(await catalogOf(runtime), input, 'reserved');
  review.check(
    lifetime > 0 && lifetime <= DAY,
    'expiresIn',
    '`expiresIn` must be more than nothing, and a day at most.',
  );
  review.conclude();

  const request = { id: idOfRequest(input), customerKey, featureKey, amount, expiresIn };
  const outcome = await runtime.use(reservers).submit(request);
  if (outcome instanceof Rejection) throw outcome;
  refuseOtherAmount(outcome.reservation.amount, amount);
  return outcome;
}

function reservers(runtime: Runtime): Batcher<Request, ReservationOutcome | Rejection> {
  return new Batcher(
    (requests) => runtime.database.write((tx) => reserveAll(runtime, tx, requests)),
    BATCH_LIMITS,
  );
}

async function reserveAll(
  runtime: Runtime,
  tx: Transaction,
  requests: Request[],
): Promise<(ReservationOutcome | Rejection)[]> {
  const till = await Till.open(runtime, tx, requests);
  const earlier = await tx.find(reservations, { id: requests.map(({ id }) => id) });
  const answers = new Map(earlier.map((row) => [row.id, row]));
  const made: ReservationRow[] = [];
  const outcomes = requests.map((request) => {
    const account = till.accountOf(request);
    let reservation = answers.get(request.id);
    if (!reservation) {
      const payer = account.payerOf(request.amount);
      if ((payer?.purse.holds?.count ?? 0) >= MAX_OPEN_RESERVATIONS) return tooMany();
      reservation = rowOf(request, payer, account.at);
      payer?.purse.hold(reservation);
      answers.set(request.id, reservation);
      made.push(reservation);
    }
    return { reservation, value: account.value() };
  });
  for (const reservation of made) tx.save(reservations, reservation);
  await scheduleExpiry(runtime, tx, made);
  await till.close();
  return outcomes;
}

/** With no payer, it is the record of a refusal. */
function rowOf(
  { id, customerKey, featureKey, amount, expiresIn }: Request,
  payer: Payer | null,
  now: Instant,
): ReservationRow {
  const createdAt = payer?.purse.at ?? now;
  const expiresAt = addDuration(createdAt, expiresIn);
  return {
    id,
    customerKey,
    featureKey,
    amount,
    allowed: payer !== null,
    payerKey: payer?.purse.row.featureKey ?? featureKey,
    held: payer ? priceOf(amount, payer).toFixed() : '0',
    creditCost: payer?.creditCost ?? null,
    createdAt,
    expiresAt,
    heldUntil: payer ? expiresAt : null,
    settledAmount: null,
  };
}

function tooMany(): Rejection {
  const message = `An entitlement can have at most ${MAX_OPEN_RESERVATIONS} open reservations. Settle some first.`;
  return rejection('LIMIT_EXCEEDED', ['input', 'featureKey'], message);
}
