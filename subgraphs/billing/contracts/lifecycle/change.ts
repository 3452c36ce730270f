import type { Contract } from '../engine/contract.js';
import { itemsOf } from '../engine/items.js';
import { withinLimits } from '../engine/limits.js';
import { isFree } from '../engine/periods.js';
import { unitsLeftBy } from '../engine/usage.js';
import type { ReplacementInput, SubscriptionChangeCustomInput, SubscriptionChangeInput } from '../inputs.js';
import { debtsLeftBy } from '../renewal/outcomes.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { endedAt } from './cancel.js';
import { type Choice, chosenPlan, customPlan, open, requireCurrency } from './opening.js';
import { effectiveAtOf } from './timing.js';

export function changeToPlan(
  scene: Scene,
  contract: Contract,
  input: SubscriptionChangeInput,
): Promise<Decision> {
  return change(scene, contract, input, chosenPlan(scene, input));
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
): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  const { id, customerKey, anchor, currency, pastDueAt } = contract;
  requireOwnFields(caller, input);
  const mayLeave =
    isSelfService(contract, catalog, now) || itemsOf(contract).every(({ card }) => isFree(card));
  requireSelfService(caller, mayLeave, ['input', 'id']);

  const at = effectiveAtOf(contract, input, now);
  const opened = await open(scene, choice, input, { customerKey, anchor, startsAt: at });
  requireCurrency(opened, currency);
  const ended = { ...(await endedAt(scene, contract, at)), nextId: opened.id };
  const next = withinLimits({
    ...opened,
    previousId: id,
    pastDueAt,
    inheritedUnits: unitsLeftBy(ended, at),
    inheritedDebts: await debtsLeftBy(reader, contract),
  });
  return { id: next.id, at, saved: [ended, next] };
}
