import { rejection } from '../../../../platform/errors.js';
import { averageLength } from '../../../../platform/time/duration.js';
import type { Contract } from './contract.js';
import { itemsOf } from './items.js';

const MAX_PHASES = 100;
const MAX_ITEMS = 2500;
const MAX_SEAT_CHANGES = 1000;
const MAX_LINES_IN_A_PERIOD = 1000;

/** Each change of seats adds a version of each item that is per seat. */
export function hasRoomForSeats(contract: Contract): boolean {
  return (contract.seats?.length ?? 0) <= MAX_SEAT_CHANGES && itemsOf(contract).length <= MAX_ITEMS;
}

/** Refuses what would make a subscription too big to store or to bill, and add-ons that can't merge into it. */
export function withinLimits(contract: Contract): Contract {
  const check = (count: number, most: number, what: string): void => {
    if (count > most) throw rejection('INVALID', null, `A subscription can have at most ${most} ${what}.`);
  };
  check(contract.phases.length, MAX_PHASES, 'phases');
  check(contract.floors.length + contract.prepayments.length, MAX_ITEMS, 'fees that were paid ahead');
  const items = itemsOf(contract);
  check(items.length, MAX_ITEMS, 'items, counting past and future versions');

  const period = averageLength(contract.billingCadence);
  const lasting = items.filter(({ card, phase, to }) => card.price !== null && to === phase.to);
  for (const { key } of contract.phases) {
    const lines = lasting
      .filter(({ phase }) => phase.key === key)
      .reduce(
        (total, { card }) => total + period / averageLength(card.billingCadence ?? contract.billingCadence),
        0,
      );
    check(lines, MAX_LINES_IN_A_PERIOD, 'lines in one billing period');
  }
  return contract;
}
