import { rejection } from '../../../../platform/errors.js';
import type { PlanTerms } from '../../../../platform/pricing/plans.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { isInAdvance } from '../engine/charges.js';
import type { Contract } from '../engine/contract.js';
import { type DatedPhase, phaseAt } from '../engine/periods.js';
import type { SubscriptionMigrateInput } from '../inputs.js';
import type { Decision, Scene } from './action.js';
import { change } from './change.js';
import { publishedPlan } from './opening.js';
import { effectiveAtOf } from './timing.js';

/** A change to a later version, which by default goes on in the same phase, with the time spent in it. */
export async function migrate(
  scene: Scene,
  contract: Contract,
  input: SubscriptionMigrateInput,
): Promise<Decision> {
  const held = contract.plan;
  const field = ['input', 'targetVersion'];
  if (!held)
    throw rejection(
      'CONFLICT',
      ['input', 'id'],
      'A custom plan has no versions. Change the subscription instead.',
    );
  const { terms, plan } = publishedPlan(scene, held.key, input.targetVersion, field, true);
  if ((plan?.version ?? 0) <= held.version)
    throw rejection(
      'CONFLICT',
      field,
      `The subscription is on version ${held.version}, and can only move to a later one.`,
    );

  const at = effectiveAtOf(contract, input, scene.now);
  const phase = phaseAt(contract, at);
  const staysInPhase = input.startingPhase == null && terms.phases.some(({ key }) => key === phase.key);
  const kept = {
    description: input.description ?? contract.description,
    metadata: input.metadata ?? contract.metadata,
    startingPhase: staysInPhase ? phase.key : input.startingPhase,
  };
  const choice = staysInPhase
    ? {
        plan,
        terms: withoutPaidSetupFees(terms, phase, at),
        begun: { phasesFrom: contract.phasesFrom, startsAfter: phase.startsAfter },
      }
    : { plan, terms };
  const decision = await change(scene, contract, { ...input, ...kept }, choice, true);
  const seats = decision.dropped?.seats ?? 0;
  if (seats > 0 && input.quantity == null) {
    const message = `Version ${plan?.version} has nothing per seat, and the subscription has ${seats + 1} seats. Give \`quantity: 1\` to drop them.`;
    throw rejection('CONFLICT', field, message);
  }
  const lost = (decision.dropped?.addons ?? []).map(({ key, quantity }) => `${quantity} of \`${key}\``);
  if (lost.length === 0) return decision;
  const message = `Version ${plan?.version} does not offer add-ons that the subscription has: ${lost.join(', ')}. Remove them first.`;
  throw rejection('CONFLICT', field, message);
}

/** A one-time fee is charged once in a phase, whichever versions of the plan the phase goes through. */
function withoutPaidSetupFees(terms: PlanTerms, running: DatedPhase, at: Instant): PlanTerms {
  const isSettled = ({ billingCadence, price }: RateCard): boolean =>
    billingCadence === null && (price === null || (isInAdvance(price) && running.from < at));
  const settled = running.items.filter(({ card }) => isSettled(card)).map(({ card }) => card.key);
  const waived = (card: RateCard): RateCard =>
    card.billingCadence === null && settled.includes(card.key) ? { ...card, price: null } : card;
  const phases = terms.phases.map((phase) =>
    phase.key === running.key ? { ...phase, rateCards: phase.rateCards.map(waived) } : phase,
  );
  return { ...terms, phases };
}
