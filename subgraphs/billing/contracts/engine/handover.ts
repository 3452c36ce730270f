import { Decimal } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { allowancesAt } from './allowances.js';
import { type Contract, FOREVER, type Floor, holds } from './contract.js';
import { type Fee, feesIn, stepsOf } from './fees.js';
import type { AllowanceUse } from './kept.js';
import { phaseAt } from './periods.js';

// A migration cuts a fee in two, and both pieces are one account when a later credit is limited.

/** Which of `others` had the phase that the contract is in at `at`, before migrations cut it. Oldest first. */
export function migratedFrom(contract: Contract, others: readonly Contract[], at: Instant): Contract[] {
  const byId = new Map<string | null, Contract>(others.map((other) => [other.id, other]));
  const { key } = phaseAt(contract, at);
  const earlier: Contract[] = [];
  for (let next = contract; phaseAt(next, next.startsAt).key === key;) {
    const previous = byId.get(next.previousId);
    if (!previous || !staysInPhase(previous, next)) break;
    earlier.unshift((next = previous));
  }
  return earlier;
}

/**
 * Both sides of a change, with the floors that a fee needs if it goes on. A spent allowance that goes on too
 * leaves nothing owed yet, since the fee still pays for it, and fewer seats can still be credited.
 */
export function handingOver(
  held: Contract,
  [ended, next]: [Contract, Contract],
  uses: readonly AllowanceUse[],
): [Contract, Contract] {
  if (ended.floors.length === 0 || ended.keepsPeriod || !staysInPhase(held, next)) return [ended, next];
  const at = next.startsAt;
  const granted = allowancesAt(next, at);
  const keepsAllowances = uses.every((use) =>
    granted.some(({ featureKey, interval }) => featureKey === use.featureKey && interval === use.interval),
  );
  const successors = new Map(runningFees(next, at).map((fee) => [fee.fee, fee]));
  const floors = new Map(ended.floors.map((floor) => [floor.chargeId, floor]));
  const carried: Floor[] = [];
  for (const fee of runningFees(held, at)) {
    const successor = successors.get(fee.fee);
    if (!successor) continue;
    if (keepsAllowances && rateAt(successor, at).gte(rateAt(fee, at))) {
      const own = held.floors.find(({ chargeId }) => chargeId === fee.chargeId);
      if (own) floors.set(fee.chargeId, own);
      else floors.delete(fee.chargeId);
    }
    // What was kept for one usage period does not pay for the later ones.
    const through = floors.get(fee.chargeId)?.through;
    const { chargeId, card, from, cycleEnd } = successor;
    if (through !== undefined)
      carried.push({ chargeId, fee: fee.fee, card, from, cycleEnd, amount: '0', through });
  }
  return [
    { ...ended, floors: [...floors.values()] },
    { ...next, floors: carried },
  ];
}

function staysInPhase(held: Contract, next: Contract): boolean {
  const at = next.startsAt;
  const phase = phaseAt(held, Math.max(held.startsAt, at - 1));
  const [heldPlan, nextPlan] = [held, next].map(({ plan, name }) => plan?.key ?? name);
  return (
    heldPlan === nextPlan &&
    held.anchor === next.anchor &&
    phase.to > at &&
    phase.key === phaseAt(next, at).key
  );
}

function runningFees(contract: Contract, at: Instant): Fee[] {
  const { fees } = feesIn(contract, { from: at, to: at + 1 });
  return fees.filter(({ charge, cycleEnd }) => charge && holds(charge, at) && cycleEnd !== FOREVER);
}

function rateAt({ charge }: Fee, at: Instant): Decimal {
  return new Decimal(stepsOf(charge?.parts ?? []).find((step) => holds(step, at))?.amount ?? 0);
}
