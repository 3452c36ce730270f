import { Decimal } from '../../money/decimal.js';
import type { PlanDefinition } from '../plans.js';
import type { Place } from './place.js';

/** The default plan makes no subscription, so it can have nothing that needs one. */
export function checkDefaultPlan({ isPrivate, phases, addons, soldAs }: PlanDefinition, place: Place): void {
  if (isPrivate) place.at('private').report("Everyone is on the default plan, so it can't be private.");
  if (phases.length > 1)
    place
      .at('phases')
      .report('The default plan has no start from which to count phases, so it takes only one.');
  if (addons.length > 0)
    place.at('addons').report('The default plan has no subscription to hold add-ons. Sell a pack instead.');
  soldAs.forEach(({ checkout }, index) => {
    if (checkout)
      place.at('soldAs', index, 'checkout').report('The default plan is free, so it has no checkout.');
  });
  phases.forEach(({ rateCards }, phase) => {
    rateCards.forEach(({ price, perSeat }, index) => {
      const card = place.at('phases', phase, 'rateCards', index);
      if (price && !(price.type === 'FLAT' && new Decimal(price.amount).isZero()))
        card.at('price').report("The default plan is never invoiced, so it can't cost anything.");
      if (perSeat) card.at('perSeat').report('The default plan has no subscription, so it has no seats.');
    });
  });
}
