import { isDeepStrictEqual } from 'node:util';
import { asStored } from '../../../../platform/json.js';
import { requireOwner } from '../deleted-owners.js';
import type { Contract } from '../engine/contract.js';
import { itemsOf } from '../engine/items.js';
import { changed } from '../engine/moves.js';
import { isFree } from '../engine/periods.js';
import { droppedAddons } from '../engine/succession.js';
import type { ReplacementInput, SubscriptionChangeCustomInput, SubscriptionChangeInput } from '../inputs.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { leavingAt } from './cancel.js';
import { admitted, type Choice, chosenPlan, customPlan, open, requireCurrency } from './opening.js';
import { effectiveAtOf } from './timing.js';

export function changeToPlan(
  scene: Scene,
  contract: Contract,
  input: SubscriptionChangeInput,
): Promise<Decision> {
  return change(scene, contract, input, chosenPlan(scene, input), input.keepAddons);
}

export function changeToCustomPlan(
  scene: Scene,
  contract: Contract,
  input: SubscriptionChangeCustomInput,
): Promise<Decision> {
  return change(scene, contract, input, customPlan(scene, input));
}

/** Ends the subscription and starts another at the same instant, with the same anchor. */
export async function change(
  scene: Scene,
  contract: Contract,
  input: ReplacementInput,
  choice: Choice,
  keepAddons?: boolean | null,
): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  const { id, customerKey, anchor, currency } = contract;
  requireOwnFields(caller, input);
  const mayLeave =
    isSelfService(contract, catalog, now) || itemsOf(contract).every(({ card }) => isFree(card));
  requireSelfService(caller, mayLeave, ['input', 'id']);

  const at = effectiveAtOf(contract, input, now);
  await requireOwner(reader, customerKey, ['input', 'id']);
  const opened = await open(scene, choice, input, { customerKey, anchor, startsAt: at }, contract);
  requireCurrency(opened, currency);
  const [ended, next] = changed(contract, opened, await leavingAt(scene, contract, at), keepAddons ?? false);
  const dropped = droppedAddons(contract, next);
  // Customers who pick the plan that they are on do not mean to lose their add-ons, unless they say so.
  const meansToDrop = dropped.length > 0 && (keepAddons === false || !next.isOwnChoice);
  if (!meansToDrop && isSameDeal(contract, next, input)) return { id, at, saved: [] };
  return { id: next.id, at, dropped, saved: [ended, await admitted(reader, next)] };
}

function isSameDeal(held: Contract, next: Contract, input: ReplacementInput): boolean {
  if (next.isOwnChoice) return held.plan?.id === next.plan?.id;
  const { startsAt } = next;
  const dealOf = (contract: Contract): unknown[] => [
    contract.plan?.id,
    contract.anchor,
    contract.billingCadence,
    contract.proRatingConfig,
    (['name', 'description', 'metadata'] as const).map((field) =>
      input[field] == null && contract.plan ? null : contract[field],
    ),
    itemsOf({ ...contract, addons: [] })
      .filter(({ to }) => to > startsAt)
      .map(({ from, to, phase, card }) => [Math.max(from, startsAt), to, phase.key, card]),
  ];
  return isDeepStrictEqual(asStored(dealOf(held)), asStored(dealOf(next)));
}
