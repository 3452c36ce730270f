import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf } from '../../catalog/client.js';
import type { EntitlementValue } from '../engine/value.js';
import { BATCH_LIMITS, idOfRequest, refuseOtherAmount, reviewSpending } from '../spending/requests.js';
import { Till } from '../spending/till.js';
import { consumptions, type EntitlementKey } from '../tables.js';
import type { EntitlementConsumeInput } from './types.js';

interface Request extends EntitlementKey {
  id: string;
  amount: DecimalText;
}

export interface Decision {
  allowed: boolean;
  /** The amount that was decided on. For a repeat, it is the first request's. */
  amount: DecimalText;
  value: EntitlementValue;
}

export async function consume(runtime: Runtime, input: EntitlementConsumeInput): Promise<Decision> {
  const { customerKey, featureKey, amount } = input;
  reviewSpending(await catalogOf(runtime), input, 'consumed').conclude();
  const decision = await runtime
    .use(consumers)
    .submit({ id: idOfRequest(input), customerKey, featureKey, amount });
  refuseOtherAmount(decision.amount, amount);
  return decision;
}

function consumers(runtime: Runtime): Batcher<Request, Decision> {
  return new Batcher(
    (requests) => runtime.database.write((tx) => decideAll(runtime, tx, requests)),
    BATCH_LIMITS,
  );
}

async function decideAll(runtime: Runtime, tx: Transaction, requests: Request[]): Promise<Decision[]> {
  const till = await Till.open(runtime, tx, requests);
  const earlier = await tx.find(consumptions, { id: requests.map(({ id }) => id) });
  const answers = new Map(earlier.map((answer) => [answer.id, answer]));
  const decisions = requests.map((request): Decision => {
    const { id, amount } = request;
    const account = till.accountOf(request);
    let answer = answers.get(id);
    if (!answer) {
      const payer = account.payerOf(amount);
      answer = { id, amount, allowed: payer !== null, decidedAt: account.at };
      if (payer) account.spend(payer, amount);
      answers.set(id, answer);
      tx.save(consumptions, answer);
    }
    return { allowed: answer.allowed, amount: answer.amount, value: account.value() };
  });
  await till.close();
  return decisions;
}
