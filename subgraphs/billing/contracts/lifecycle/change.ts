import { isDeepStrictEqual } from 'node:util';
import { asStored } from '../../../../platform/json.js';
import type { CatalogCoupon } from '../../../../platform/pricing/coupons.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { requireOwner } from '../deleted-owners.js';
import type { Contract } from '../engine/contract.js';
import { heldCoupon, withCoupon } from '../engine/coupons.js';
import { itemsOf } from '../engine/items.js';
import { hasRoomForSeats } from '../engine/limits.js';
import { changed } from '../engine/moves.js';
import { isFree } from '../engine/periods.js';
import { mostSeatsFrom, offersSeats, withQuantity } from '../engine/seats.js';
import { droppedAddons } from '../engine/succession.js';
import { termEnd } from '../engine/term.js';
import type { ReplacementInput, SubscriptionChangeCustomInput, SubscriptionChangeInput } from '../inputs.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import type { Decision, Dropped, Scene } from './action.js';
import { leavingAt } from './cancel.js';
import { newCoupon } from './coupons.js';
import { admitted, type Choice, chosenPlan, customPlan, open, requireCurrency } from './opening.js';
import { requireQuantity, requireSeatsOffered, setQuantity } from './seats.js';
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
  const { customerKey, anchor, currency } = contract;
  requireOwnFields(caller, input);
  const mayLeave =
    isSelfService(contract, catalog, now) || itemsOf(contract).every(({ card }) => isFree(card));
  requireSelfService(caller, mayLeave, ['input', 'id']);

  const at = effectiveAtOf(contract, input, now);
  await requireOwner(reader, customerKey, ['input', 'id']);
  const opened = await open(scene, choice, input, { customerKey, anchor, startsAt: at }, contract);
  requireCurrency(opened, currency);
  const { quantity } = input;
  requireQuantity(quantity);
  const redeemed = await newCoupon(scene, contract, input.couponCode, opened, at);
  const leaving = await leavingAt(scene, contract, at);
  const discounted = redeemed ? withCoupon(opened, redeemed, at) : opened;
  const [ended, next] = changed(contract, discounted, leaving, keepAddons ?? false, quantity);
  const dropped = droppedBy(contract, next);
  // Customers who pick the plan that they are on do not mean to lose their add-ons, unless they say so.
  const meansToDrop = dropped.addons.length > 0 && (keepAddons === false || !next.isOwnChoice);
  const hasRoom = quantity == null || hasRoomForSeats(withQuantity(contract, quantity, at));
  if (!meansToDrop && hasRoom && isSameDeal(contract, next, input))
    return amended(scene, contract, input, at, redeemed);
  requireSeatsOffered(caller, next, at);
  return { id: next.id, at, dropped, redeemed, saved: [ended, await admitted(reader, next)] };
}

/** The plan stays, so the subscription does. A new coupon waits until what has been billed has run out. */
async function amended(
  scene: Scene,
  contract: Contract,
  input: ReplacementInput,
  at: Instant,
  redeemed: CatalogCoupon | null,
): Promise<Decision> {
  const { now } = scene;
  const unchanged = { id: contract.id, at, saved: [] };
  const decision =
    input.quantity == null
      ? unchanged
      : await setQuantity(scene, contract, { ...input, quantity: input.quantity });
  if (!redeemed) return decision;
  const from = at > now ? at : termEnd(contract, now);
  const saved = [withCoupon(decision.saved[0] ?? contract, redeemed, from)];
  return { ...decision, at: decision.saved.length > 0 ? decision.at : from, saved, redeemed };
}

function droppedBy(held: Contract, next: Contract): Dropped {
  const at = next.startsAt;
  const code = heldCoupon(held, at)?.code ?? null;
  return {
    addons: droppedAddons(held, next),
    seats: offersSeats(next) ? 0 : mostSeatsFrom(held, at) - 1,
    couponCode: code === heldCoupon(next, at)?.code ? null : code,
  };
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
    itemsOf({ ...contract, addons: [], seats: undefined })
      .filter(({ to }) => to > startsAt)
      .map(({ from, to, phase, card }) => [Math.max(from, startsAt), to, phase.key, card]),
  ];
  return isDeepStrictEqual(asStored(dealOf(held)), asStored(dealOf(next)));
}
