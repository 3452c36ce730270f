import type { Reader } from '../../../../platform/database/reader.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Contract } from '../engine/contract.js';
import { itemsOf, quantityAt } from '../engine/items.js';
import { isFree } from '../engine/periods.js';
import { findContract } from '../store.js';

/** Whether saving these starts a plan that costs money, now or after a trial, or buys more of such an add-on. */
export async function addsCost(reader: Reader, saved: readonly Contract[], at: Instant): Promise<boolean> {
  for (const contract of saved) {
    const before = await findContract(reader, contract.id);
    if (before ? buysMore(before, contract, at) : itemsOf(contract).some(({ card }) => !isFree(card)))
      return true;
  }
  return false;
}

function buysMore(before: Contract, after: Contract, at: Instant): boolean {
  return after.addons.some((purchase) => {
    const had = before.addons.find(({ addon }) => addon.key === purchase.addon.key);
    // Calling off a reduction that is scheduled keeps what the customer has, and buys nothing.
    const most = had ? Math.max(quantityAt(had, at - 1), quantityAt(had, at)) : 0;
    return quantityAt(purchase, at) > most && !purchase.addon.rateCards.every(isFree);
  });
}
