import { rejection } from '../../../../platform/errors.js';
import type { PlanTerms } from '../../../../platform/pricing/plans.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { debtsLeftBy } from '../billing/outcomes.js';
import { isInAdvance } from '../engine/charges.js';
import type { Contract } from '../engine/contract.js';
import { itemsOf } from '../engine/items.js';
import { withinLimits } from '../engine/limits.js';
import { type DatedPhase, isFree, phaseAt } from '../engine/periods.js';
import { unitsLeftBy } from '../engine/usage.js';
import type {
  ReplacementInput,
  SubscriptionChangeCustomInput,
  SubscriptionChangeInput,
  SubscriptionMigrateInput,
} from '../inputs.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { endedAt } from './cancel.js';
import { type Choice, chosenPlan, customPlan, open, publishedPlan, requireCurrency } from './opening.js';
import { effectiveAtOf } from './timing.js';

export function changeToPlan(
  scene: Scene,
  contract: Contract,
  input: SubscriptionChangeInput,
): Promise<Decision> {
  return change(scene, contract, input, chosenPlan(scene, input));
}

export function changeToCustomPlan(
  scene: Scene,
  contract: Contract,
  input: SubscriptionChangeCustomInput,
): Promise<Decision> {
  return change(scene, contract, input, customPlan(scene, input));
}

/** Ends the subscription and starts another at the same instant, with the same anchor. */
async function change(
  scene: Scene,
  contract: Contract,
  input: ReplacementInput,
  choice: Choice,
): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  const { id, customerKey, anchor, currency, pastDueAt } = contract;
  requireOwnFields(caller, input);
  const mayLeave =
    isSelfService(contract, catalog, now) || itemsOf(contract).every(({ card }) => isFree(card));
  requireSelfService(caller, mayLeave, ['input', 'id']);

  const at = effectiveAtOf(contract, input, now);
  const opened = await open(scene, choice, input, { customerKey, anchor, startsAt: at });
  requireCurrency(opened, currency);
  const ended = { ...(await endedAt(scene, contract, at)), nextId: opened.id };
  const next = withinLimits({
    ...opened,
    previousId: id,
    pastDueAt,
    inheritedUnits: unitsLeftBy(ended, at),
    inheritedDebts: await debtsLeftBy(reader, contract),
  });
  return { id: next.id, at, saved: [ended, next] };
}

/** A change to a later version, which by default keeps the subscription's phase and what was said of it. */
export function migrate(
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
  const kept = {
    description: input.description ?? contract.description,
    metadata: input.metadata ?? contract.metadata,
    startingPhase: input.startingPhase ?? terms.phases.find(({ key }) => key === phase.key)?.key,
  };
  const choice = { plan, terms: phase.from < at ? withoutPaidSetupFees(terms, phase) : terms };
  return change(scene, contract, { ...input, ...kept }, choice);
}

/** A one-time fee is charged once in a phase, whichever version of the plan the phase is in. */
function withoutPaidSetupFees(terms: PlanTerms, begun: DatedPhase): PlanTerms {
  const paid = begun.items.filter(({ card }) => isSetupFee(card)).map(({ card }) => card.key);
  const waived = (card: RateCard): RateCard =>
    isSetupFee(card) && paid.includes(card.key) ? { ...card, price: null } : card;
  const phases = terms.phases.map((phase) =>
    phase.key === begun.key ? { ...phase, rateCards: phase.rateCards.map(waived) } : phase,
  );
  return { ...terms, phases };
}

function isSetupFee({ billingCadence, price }: RateCard): boolean {
  return billingCadence === null && price !== null && isInAdvance(price);
}
