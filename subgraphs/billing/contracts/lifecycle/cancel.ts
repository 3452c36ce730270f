import { isPresent } from '../../../../platform/collections.js';
import { rejection } from '../../../../platform/errors.js';
import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { readEntitlements } from '../../entitlements/read.js';
import { termsFor } from '../../invoicing/profiles/queries.js';
import { type Contract, holds } from '../engine/contract.js';
import { itemsOf } from '../engine/items.js';
import type { SubscriptionCancelInput } from '../inputs.js';
import { contractsSince, findContract } from '../store.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { effectiveAtOf, requireStage } from './timing.js';

const ID = ['id'];

export async function cancel(
  scene: Scene,
  contract: Contract,
  input: SubscriptionCancelInput,
): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  requireOwnFields(caller, input);
  requireSelfService(caller, isSelfService(contract, catalog, now), ['input', 'id']);
  const at = effectiveAtOf(contract, input, now);
  const ended = await endedAt(scene, contract, at);
  const { workflow } = await termsFor(reader, contract.customerKey);
  const keepsAll = at === now && workflow.subscriptionEndProrationMode === 'BILL_FULL_PERIOD';
  return { id: contract.id, at, saved: [keepsAll ? { ...ended, keptShare: '1' } : ended] };
}

export async function endedAt(scene: Scene, contract: Contract, at: Instant): Promise<Contract> {
  const countsQuota = at === scene.now && contract.proRatingConfig.creditMode === 'TIME_OR_QUOTA';
  const keptShare = countsQuota ? await quotaUsed(scene, contract) : null;
  return { ...contract, endsAt: at, canceledAt: scene.now, keptShare };
}

/** The highest share that has been used of any of its allowances. */
async function quotaUsed({ runtime, reader, now }: Scene, contract: Contract): Promise<DecimalText> {
  const { customerKey } = contract;
  const quotas = itemsOf(contract).flatMap(
    ({ card: { featureKey, entitlementTemplate: template }, ...span }) => {
      const allowance = new Decimal((template?.type === 'METERED' && template.issueAfterReset) || 0);
      return featureKey !== null && allowance.gt(0) && holds(span, now)
        ? [{ customerKey, featureKey, allowance }]
        : [];
    },
  );
  const values = await readEntitlements(runtime, reader, quotas);
  const shares = quotas.map(({ allowance }, index) =>
    new Decimal(values[index]?.usage ?? 0).dividedBy(allowance),
  );
  return Decimal.min(1, Decimal.max(ZERO, ...shares))
    .toDecimalPlaces(40)
    .toFixed();
}

export async function unscheduleCancellation(scene: Scene, contract: Contract): Promise<Decision> {
  const decision = await restore(scene, contract);
  if (!decision.removed?.length) return decision;
  throw rejection(
    'CONFLICT',
    ID,
    'Another subscription is to follow it. Restore it instead, which deletes that one.',
  );
}

/** Clears a scheduled end, and deletes whatever was to start after it. */
export async function restore(scene: Scene, contract: Contract): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  const { id, customerKey, plan, endsAt } = contract;
  requireSelfService(caller, isSelfService(contract, catalog, now), ID);
  requireStage(contract, now, 'CANCELED', ID);
  const removed = (await contractsSince(reader, customerKey, now + 1)).filter((other) => other.id !== id);
  // A migration is the merchant's decision, and so is a move to a plan that customers can't choose.
  const areOwnChoices = removed.every(
    (next) => isSelfService(next, catalog, now) && !isMigration(plan, next),
  );
  requireSelfService(caller, areOwnChoices, ID);
  return {
    id,
    at: endsAt ?? now,
    removed,
    saved: [{ ...contract, endsAt: null, canceledAt: null, nextId: null }],
  };
}

function isMigration(from: Contract['plan'], { plan }: Contract): boolean {
  return plan?.key === from?.key && plan?.version !== from?.version;
}

/** The subscription that it was to replace stays canceled. */
export async function deleteScheduled({ reader, now }: Scene, contract: Contract): Promise<Decision> {
  requireStage(contract, now, 'SCHEDULED', ID);
  const previous = contract.previousId === null ? null : await findContract(reader, contract.previousId);
  const saved = [previous && { ...previous, nextId: null }].filter(isPresent);
  return { id: contract.id, at: contract.startsAt, removed: [contract], saved };
}
