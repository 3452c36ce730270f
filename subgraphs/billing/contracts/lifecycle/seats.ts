import { isDeepStrictEqual } from 'node:util';
import type { Caller } from '../../../../platform/access/caller.js';
import { rejection } from '../../../../platform/errors.js';
import { MAX_SEATS } from '../../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { allowancesAt, usesOf } from '../engine/allowances.js';
import { cardsOf, type Contract } from '../engine/contract.js';
import { keepingAll } from '../engine/kept.js';
import { hasRoomForSeats, withinLimits } from '../engine/limits.js';
import { withSpentSeatsKept } from '../engine/moves.js';
import { givesFreeSeats, mostSeatsFrom, offersSeats, seatsAt, withQuantity } from '../engine/seats.js';
import { isMerchant, isSelfService, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { limitingAllowances } from './allowances.js';
import { billsFullPeriod } from './cancel.js';
import { effectiveAtOf, type When } from './timing.js';

/** Without it, a trial with an allowance for each seat would give a million of them away. */
export const MAX_FREE_SEATS = 25;
const QUANTITY = ['input', 'quantity'];

export async function setQuantity(
  scene: Scene,
  contract: Contract,
  { quantity, ...when }: When & { quantity: number },
): Promise<Decision> {
  const { caller, catalog, now } = scene;
  const { id } = contract;
  requireSelfService(caller, isSelfService(contract, catalog, now), ['input', 'id']);
  requireQuantity(quantity);
  const isFewer = quantity < seatsAt(contract, now);
  const perSeatKeys = cardsOf(contract).flatMap(({ key, perSeat }) => (perSeat ? key : []));
  const at = effectiveAtOf(contract, when, now, isFewer ? perSeatKeys : []);
  const after = withQuantity(contract, quantity, at);
  if (isDeepStrictEqual(after.seats, contract.seats)) return { id, at, saved: [] };
  if (quantity > seatsAt(contract, now)) requireSeatsOffered(caller, after, at);
  if (!hasRoomForSeats(after))
    throw rejection(
      'LIMIT_EXCEEDED',
      QUANTITY,
      'The subscription has no room for another change of seats. Change it to its own plan with this `quantity`, which starts a new one.',
    );
  withinLimits(after);

  if (!isFewer || at > now) return { id, at, saved: [after] };
  if (await billsFullPeriod(scene, contract)) return { id, at, saved: [keepingAll(contract, after, now)] };
  const spent = usesOf(await limitingAllowances(scene, contract), allowancesAt(after, now));
  return { id, at, saved: [withSpentSeatsKept(contract, after, now, spent)] };
}

export function requireQuantity(quantity: number | null | undefined): void {
  if (quantity != null && (quantity < 1 || quantity > MAX_SEATS))
    throw rejection('INVALID', QUANTITY, `A subscription has from 1 to ${MAX_SEATS} seats.`);
}

/** Refuses the seats that a contract has from `at` on, unless the caller may take them on its plan. */
export function requireSeatsOffered(caller: Caller, contract: Contract, at: Instant): void {
  const most = mostSeatsFrom(contract, at);
  if (most > 1 && !offersSeats(contract))
    throw rejection('INVALID', QUANTITY, 'Nothing in this plan is per seat, so its quantity is 1.');
  if (most > MAX_FREE_SEATS && !isMerchant(caller) && givesFreeSeats(contract, at))
    throw rejection(
      'LIMIT_EXCEEDED',
      QUANTITY,
      `While seats cost nothing, only the merchant can give a subscription more than ${MAX_FREE_SEATS}.`,
    );
}
