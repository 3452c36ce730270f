import { rejection } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { readDescribed } from '../../../../platform/pricing/document/described.js';
import { parseInput } from '../../../../platform/pricing/document/input.js';
import { parsePlanTerms } from '../../../../platform/pricing/document/parse.js';
import type { CatalogPlan, PlanTerms } from '../../../../platform/pricing/plans.js';
import { hasStarted, statusAt } from '../../../../platform/pricing/versions.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Contract, openContract } from '../engine/contract.js';
import { phaseAt, trialEndOf } from '../engine/periods.js';
import type { OpeningInput } from '../inputs.js';
import { contracts } from '../tables.js';
import { isMerchant, requireSelfService } from './access.js';
import type { Scene } from './action.js';

export interface Choice {
  terms: PlanTerms;
  plan: CatalogPlan | null;
  /** When the starting phase began, if that was before the subscription. */
  phasesFrom?: Instant;
}

/** The published plan with this key: the active version, unless a migration asks for an archived one. */
export function publishedPlan(
  { catalog, caller, now }: Scene,
  key: string,
  version: number | null | undefined,
  field: string[],
  mayBeArchived = false,
): Choice {
  const plan = version == null ? catalog.plans.active(key, now) : catalog.plans.version(key, version);
  const isOnSale = plan && (mayBeArchived ? hasStarted(plan, now) : statusAt(plan, now) === 'ACTIVE');
  if (!isOnSale || (plan.isPrivate && !plan.selfService && !isMerchant(caller))) {
    const which = version == null ? 'version' : `version ${version}`;
    throw rejection('NOT_FOUND', field, `No ${which} of a plan \`${key.slice(0, 64)}\` is on sale.`);
  }
  requireSelfService(caller, plan.selfService, field);
  return { terms: plan, plan };
}

export function chosenPlan(scene: Scene, input: { planKey: string; planVersion?: number | null }): Choice {
  return publishedPlan(scene, input.planKey, input.planVersion, ['input', 'planKey']);
}

export function customPlan({ catalog }: Scene, input: { customPlan: unknown }): Choice {
  return { terms: parsePlanTerms(input.customPlan, ['input', 'customPlan'], catalog), plan: null };
}

/** A new subscription to the chosen plan. It is not stored yet. */
export async function open(
  scene: Scene,
  { terms, plan, phasesFrom }: Choice,
  input: OpeningInput,
  { customerKey, startsAt, anchor }: Pick<Contract, 'customerKey' | 'startsAt' | 'anchor'>,
): Promise<Contract> {
  const { name, description, metadata } = input;
  const described = parseInput({ name, description, metadata }, ['input'], (given) =>
    readDescribed(given.fields('name', 'description', 'metadata'), terms.name),
  );
  const opening = {
    id: newId(),
    customerKey,
    plan: plan && {
      id: plan.id,
      key: plan.key,
      version: plan.version,
      selfService: plan.selfService,
      addons: plan.addons,
    },
    createdAt: scene.now,
    startsAt,
    phasesFrom: phasesFrom ?? startsAt,
    anchor: input.billingAnchor ?? anchor,
  };
  const startingIn = (phaseKey: string | null | undefined): Contract => {
    const index = phaseKey == null ? 0 : terms.phases.findIndex(({ key }) => key === phaseKey);
    if (index < 0)
      throw rejection('NOT_FOUND', ['input', 'startingPhase'], 'The plan has no phase with this key.');
    return openContract({ ...terms, ...described }, opening, index);
  };

  const contract = startingIn(input.startingPhase);
  const trialEnd = trialEndOf(contract);
  if (trialEnd === null || !plan || isMerchant(scene.caller)) return contract;
  // Customers who serve themselves get each plan's trial once.
  const hasHadIt = await scene.reader.findOne(contracts, { customerKey, planKey: plan.key });
  return hasHadIt ? startingIn(phaseAt(contract, trialEnd).key) : contract;
}

export function requireCurrency({ currency, plan }: Contract, wanted: string): void {
  if (currency === wanted) return;
  const field = ['input', plan ? 'planKey' : 'customPlan'];
  throw rejection('CONFLICT', field, `The plan is in ${currency}, and the customer is billed in ${wanted}.`);
}
