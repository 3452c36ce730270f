import { rejection } from '../../../../platform/errors.js';
import { MAX_ADDON_QUANTITY } from '../../../../platform/pricing/document/read-plan.js';
import { maxQuantityOf, phasesWith } from '../../../../platform/pricing/merge-addon.js';
import { allowancesAt, usesOf } from '../engine/allowances.js';
import type { Contract } from '../engine/contract.js';
import { quantityAt } from '../engine/items.js';
import { keepingAll } from '../engine/kept.js';
import { withinLimits } from '../engine/limits.js';
import { withAddon, withSpentAddonKept } from '../engine/moves.js';
import { phaseAt } from '../engine/periods.js';
import type { SubscriptionAddonSetInput } from '../inputs.js';
import { isMerchant, isSelfService, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { limitingAllowances } from './allowances.js';
import { billsFullPeriod } from './cancel.js';
import { effectiveAtOf, requireStage } from './timing.js';

const KEY = ['input', 'addonKey'];

/** The first purchase copies the add-on's active version. */
export async function setAddon(
  scene: Scene,
  contract: Contract,
  input: SubscriptionAddonSetInput,
): Promise<Decision> {
  const { caller, catalog, now } = scene;
  const { addonKey } = input;
  const quantity = input.quantity ?? 1;
  requireSelfService(caller, isSelfService(contract, catalog, now), ['input', 'id']);
  requireStage(contract, now, 'RUNNING');

  const attachment = contract.plan?.addons.find(({ key }) => key === addonKey);
  const bought = contract.addons.find(({ addon }) => addon.key === addonKey);
  const addon = bought?.addon ?? catalog.addons.active(addonKey, now);
  if (!attachment || !addon)
    throw rejection('NOT_FOUND', KEY, "The subscription's plan offers no such add-on.");
  if (addon.currency !== contract.currency)
    throw rejection(
      'CONFLICT',
      KEY,
      `The add-on is in ${addon.currency}, and the subscription in ${contract.currency}.`,
    );
  const isFewer = bought !== undefined && quantity < quantityAt(bought, now);
  const at = effectiveAtOf(contract, input, now, isFewer ? addon.rateCards.map(({ key }) => key) : []);
  const phaseKey = phaseAt(contract, at).key;
  if (quantity > 0 && !phasesWith(contract.phases, attachment).some(({ key }) => key === phaseKey))
    throw rejection(
      'CONFLICT',
      KEY,
      `The add-on is offered from the phase \`${attachment.fromPlanPhase}\` on.`,
    );
  const most = maxQuantityOf(addon, attachment) ?? MAX_ADDON_QUANTITY;
  if (quantity < 0 || quantity > most)
    throw rejection('INVALID', ['input', 'quantity'], `The quantity of this add-on is from 0 to ${most}.`);

  const after = withinLimits(withAddon(contract, addon, quantity, at));
  if (!isFewer || at > now) return { id: contract.id, at, saved: [after] };
  // Otherwise customers could shed their add-ons first, and then cancel for less than the full period.
  if (!isMerchant(caller) && (await billsFullPeriod(scene, contract)))
    return { id: contract.id, at, saved: [keepingAll(contract, after, now)] };
  const spent = usesOf(await limitingAllowances(scene, contract), allowancesAt(after, now));
  return { id: contract.id, at, saved: [withSpentAddonKept(contract, after, addonKey, now, spent)] };
}
