import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { MINUTE } from '../../../../platform/time/duration.js';
import { declareCustomer } from '../../customers/save.js';
import { customers } from '../../customers/tables.js';
import { redeemable } from '../coupons/redeem.js';
import { requireOwner } from '../deleted-owners.js';
import { withCoupon } from '../engine/coupons.js';
import { returned } from '../engine/moves.js';
import { withQuantity } from '../engine/seats.js';
import type { StartInput } from '../inputs.js';
import { contractsSince, latestContract } from '../store.js';
import { isMerchant, requireOwnFields } from './access.js';
import { type Decision, perform, type Scene } from './action.js';
import { admitted, type Choice, open, requireCurrency } from './opening.js';
import { requireQuantity, requireSeatsOffered } from './seats.js';
import { isTooFarAhead } from './timing.js';

/** Allows for a caller whose clock is behind. */
const MOST_BACKDATING = 2 * MINUTE;

export function createSubscription<Input extends StartInput>(
  context: Context,
  operation: string,
  input: Input,
  choose: (scene: Scene, input: Input) => Choice,
): Promise<string> {
  return perform(context, { operation, customerKey: input.customerKey, input }, creation(input, choose));
}

export function creation<Input extends StartInput>(
  input: Input,
  choose: (scene: Scene, input: Input) => Choice,
): (scene: Scene, tx: Transaction) => Promise<Decision> {
  const { customerKey } = input;
  return async (scene, tx) => {
    const { runtime, caller, now } = scene;
    requireOwnFields(caller, input);
    const startsAt = input.startsAt ?? now;
    if (startsAt < now - MOST_BACKDATING || isTooFarAhead(startsAt, now))
      throw rejection(
        'INVALID',
        ['input', 'startsAt'],
        'A start is at most 2 minutes ago, and at most 10 years ahead.',
      );
    requireQuantity(input.quantity);
    const opened = await open(scene, choose(scene, input), input, {
      customerKey,
      startsAt,
      anchor: startsAt,
    });
    const contract = withQuantity(opened, input.quantity ?? 1, startsAt);
    requireSeatsOffered(caller, contract, startsAt);

    await requireOwner(tx, customerKey, ['input', 'customerKey']);
    const [other] = await contractsSince(tx, customerKey, startsAt + 1);
    if (other) {
      const message = `The customer's subscription ${other.id} runs at that time. Change or cancel it instead.`;
      throw rejection('CONFLICT', ['input', 'customerKey'], message);
    }
    const currency = (await tx.findOne(customers, { key: customerKey }))?.profile?.currency;
    requireCurrency(contract, currency ?? contract.currency);
    const redeemed = input.couponCode == null ? null : await redeemable(scene, input.couponCode, contract);
    const discounted = redeemed ? withCoupon(contract, redeemed, startsAt) : contract;
    await declareCustomer(runtime, tx, customerKey, { currency: contract.currency });
    const last = await latestContract(tx, customerKey);
    const started = await admitted(tx, last ? returned(last, discounted) : discounted);
    if (started.pastDueAt !== null && !isMerchant(caller)) {
      const message = 'A payment for an earlier subscription failed. Pay that invoice first.';
      throw rejection('CONFLICT', ['input', 'customerKey'], message);
    }
    return { id: contract.id, at: startsAt, saved: [started], redeemed };
  };
}
