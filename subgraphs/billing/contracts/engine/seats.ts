import type { Instant } from '../../../../platform/time/instant.js';
import { cardsOf, type Contract, FOREVER, type QuantityStep } from './contract.js';
import { datedPhases, isFree } from './periods.js';

/** Before the start, the seats that it will start with. */
export function seatsAt({ seats, startsAt }: Contract, at: Instant): number {
  return seats?.findLast(({ from }) => from <= Math.max(at, startsAt))?.quantity ?? 1;
}

/** The most that it has, or is scheduled to have, from `at` on. */
export function mostSeatsFrom(contract: Contract, at: Instant): number {
  const later = contract.seats?.filter(({ from }) => from > at) ?? [];
  return Math.max(seatsAt(contract, at), ...later.map(({ quantity }) => quantity));
}

export function offersSeats(contract: Contract): boolean {
  return cardsOf(contract).some(({ perSeat }) => perSeat);
}

/** Whether seats are unpriced, from `at` on, in a phase where each brings an allowance or anything that lasts. */
export function givesFreeSeats(contract: Contract, at: Instant): boolean {
  return datedPhases(contract).some(({ from, to, items }) => {
    const cards = items.map(({ card }) => card).filter(({ perSeat }) => perSeat);
    const gives = cards.some(
      ({ entitlementTemplate, discounts }) =>
        to === FOREVER || entitlementTemplate?.type === 'METERED' || discounts.usage !== null,
    );
    const isPriced = cards.some((card) => card.price?.type === 'FLAT' && !isFree(card));
    return Math.max(from, at) < to && gives && !isPriced;
  });
}

/** The new number replaces any that is scheduled after it. */
export function withQuantity(contract: Contract, quantity: number, at: Instant): Contract {
  const before = contract.seats?.filter(({ from }) => from < at) ?? [];
  return withSeatSteps(contract, [...before, { from: at, quantity }]);
}

/** `next`, with the seats of `ended` and the number that was scheduled for them, if it offers seats. */
export function keepingSeats(ended: Contract, next: Contract): Contract {
  if (!ended.seats || !offersSeats(next)) return next;
  const at = next.startsAt;
  const later = ended.seats.filter(({ from }) => from > at);
  return withSeatSteps(next, [{ from: at, quantity: seatsAt(ended, at) }, ...later]);
}

/** The contract as it would be had it never had more than `most` seats. */
export function withQuantityUpTo(contract: Contract, most: number): Contract {
  const steps = contract.seats?.map((step) => ({ ...step, quantity: Math.min(step.quantity, most) }));
  return { ...contract, seats: steps };
}

function withSeatSteps(contract: Contract, steps: readonly QuantityStep[]): Contract {
  const changes = steps.filter(({ quantity }, index) => quantity !== (steps[index - 1]?.quantity ?? 1));
  return { ...contract, seats: changes.length > 0 ? changes : undefined };
}
