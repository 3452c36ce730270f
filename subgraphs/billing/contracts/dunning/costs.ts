import type { Reader } from '../../../../platform/database/reader.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { cardsOf, type Contract } from '../engine/contract.js';
import { itemsOf, quantityAt } from '../engine/items.js';
import { isFree } from '../engine/periods.js';
import { seatsAt } from '../engine/seats.js';
import { findContract } from '../store.js';

/** Whether saving these starts a plan that costs money, now or after a trial, or buys more of such seats or add-ons. */
export async function addsCost(reader: Reader, saved: readonly Contract[], at: Instant): Promise<boolean> {
  for (const contract of saved) {
    const before = await findContract(reader, contract.id);
    if (before ? buysMore(before, contract, at) : itemsOf(contract).some(({ card }) => !isFree(card)))
      return true;
  }
  return false;
}

function buysMore(before: Contract, after: Contract, at: Instant): boolean {
  const hasMoreSeats = seatsAt(after, at) > Math.max(seatsAt(before, at - 1), seatsAt(before, at));
  if (hasMoreSeats && cardsOf(after).some((card) => card.perSeat && !isFree(card))) return true;
  return after.addons.some((purchase) => {
    const had = before.addons.find(({ addon }) => addon.key === purchase.addon.key);
    // Calling off a reduction that is scheduled keeps what the customer has, and buys nothing.
    const most = had ? Math.max(quantityAt(had, at - 1), quantityAt(had, at)) : 0;
    return quantityAt(purchase, at) > most && !purchase.addon.rateCards.every(isFree);
  });
}
