import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { MINUTE } from '../../../../platform/time/duration.js';
import { declareCustomer } from '../../customers/save.js';
import { customers } from '../../customers/tables.js';
import type { Contract } from '../engine/contract.js';
import { withinLimits } from '../engine/limits.js';
import { billingPeriodAt } from '../engine/periods.js';
import { unitsLeftBy } from '../engine/usage.js';
import type { StartInput } from '../inputs.js';
import { pastDueSince } from '../renewal/outcomes.js';
import { contractsSince } from '../store.js';
import { contracts } from '../tables.js';
import { isMerchant, requireOwnFields } from './access.js';
import { perform, type Scene } from './action.js';
import { type Choice, open, requireCurrency } from './opening.js';
import { isTooFarAhead } from './timing.js';

/** Allows for a caller whose clock is behind. */
const MOST_BACKDATING = 2 * MINUTE;

export function createSubscription<Input extends StartInput>(
  context: Context,
  operation: string,
  input: Input,
  choose: (scene: Scene, input: Input) => Choice,
): Promise<string> {
  const { customerKey } = input;
  const review = new InputReview(['input']);
  review.name('customerKey', customerKey);
  review.conclude();

  return perform(context, { operation, customerKey, input }, async (scene, tx) => {
    const { runtime, caller, now } = scene;
    requireOwnFields(caller, input);
    const startsAt = input.startsAt ?? now;
    if (startsAt < now - MOST_BACKDATING || isTooFarAhead(startsAt, now))
      throw rejection(
        'INVALID',
        ['input', 'startsAt'],
        'A start is at most 2 minutes ago, and at most 10 years ahead.',
      );
    const contract = await open(scene, choose(scene, input), input, {
      customerKey,
      startsAt,
      anchor: startsAt,
    });

    const [other] = await contractsSince(tx, customerKey, startsAt + 1);
    if (other) {
      const message = `The customer's subscription ${other.id} runs at that time. Change or cancel it instead.`;
      throw rejection('CONFLICT', ['input', 'customerKey'], message);
    }
    const currency = (await tx.findOne(customers, { key: customerKey }))?.profile?.currency;
    requireCurrency(contract, currency ?? contract.currency);
    await declareCustomer(runtime, tx, customerKey, { currency: contract.currency });
    const started = isMerchant(caller) ? contract : await afterReturning(scene, contract);
    return { id: contract.id, at: startsAt, saved: [withinLimits(started)] };
  });
}

/** Cancelling and subscribing again gains a customer nothing: it clears no debt, and refills no period. */
async function afterReturning({ reader, now }: Scene, contract: Contract): Promise<Contract> {
  const row = await reader.findOne(
    contracts,
    { customerKey: contract.customerKey },
    { endsAt: 'DESC', id: 'DESC' },
  );
  if (!row) return contract;
  const last = row.contract;
  if ((await pastDueSince(reader, last)) !== null)
    throw rejection(
      'CONFLICT',
      ['input', 'customerKey'],
      'A payment for the last subscription failed. Pay that invoice first.',
    );
  const cutShort = billingPeriodAt({ ...last, endsAt: null }, row.endsAt - 1);
  return now < cutShort.to
    ? { ...contract, anchor: last.anchor, inheritedUnits: unitsLeftBy(last, now) }
    : contract;
}
