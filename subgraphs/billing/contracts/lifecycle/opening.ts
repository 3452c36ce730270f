import type { Reader } from '../../../../platform/database/reader.js';
import { rejection } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { readDescribed } from '../../../../platform/pricing/document/described.js';
import { parseInput } from '../../../../platform/pricing/document/input.js';
import { parsePlanTerms } from '../../../../platform/pricing/document/parse.js';
import type { CatalogPlan, PlanTerms } from '../../../../platform/pricing/plans.js';
import { hasStarted, statusAt } from '../../../../platform/pricing/versions.js';
import type { DurationParts } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Contract, openContract } from '../engine/contract.js';
import { withinLimits } from '../engine/limits.js';
import { startingPhaseFor } from '../engine/moves.js';
import type { OpeningInput } from '../inputs.js';
import { pastDueSince } from '../renewal/outcomes.js';
import { contracts } from '../tables.js';
import { isMerchant, requireSelfService } from './access.js';
import type { Scene } from './action.js';

const MAX_CHANGES_IN_A_PERIOD = 500;

export interface Choice {
  terms: PlanTerms;
  plan: CatalogPlan | null;
  /** When the starting phase began, if that was before the subscription. In two parts, so that later phases keep their dates. */
  begun?: { phasesFrom: Instant; startsAfter: DurationParts };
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

/** A new subscription to the chosen plan, in place of the one that it `leaves`. It is not stored yet. */
export async function open(
  scene: Scene,
  { terms, plan, begun }: Choice,
  input: OpeningInput,
  { customerKey, startsAt, anchor }: Pick<Contract, 'customerKey' | 'startsAt' | 'anchor'>,
  leaves: Contract | null = null,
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
    phasesFrom: begun?.phasesFrom ?? startsAt,
    anchor: input.billingAnchor ?? anchor,
  };
  const startingIn = (phaseKey: string | null | undefined): Contract => {
    const index = phaseKey == null ? 0 : terms.phases.findIndex(({ key }) => key === phaseKey);
    if (index < 0)
      throw rejection('NOT_FOUND', ['input', 'startingPhase'], 'The plan has no phase with this key.');
    return openContract({ ...terms, ...described }, opening, index, begun?.startsAfter);
  };

  const contract = startingIn(input.startingPhase);
  if (!plan || isMerchant(scene.caller)) return contract;
  const earlier =
    terms.phases.length > 1 ? await scene.reader.find(contracts, { customerKey, planKey: plan.key }) : [];
  const phaseKey = startingPhaseFor(
    contract,
    earlier.map((row) => row.contract),
    leaves,
  );
  return { ...startingIn(phaseKey), isOwnChoice: true };
}

/** Gives a new subscription the customer's debts, and refuses one that would be too much to bill. */
export async function admitted(reader: Reader, contract: Contract): Promise<Contract> {
  const { customerKey, shares } = contract;
  const changes = shares ? await reader.count(contracts, { customerKey, endsAt: { gt: shares.from } }) : 0;
  if (changes > MAX_CHANGES_IN_A_PERIOD)
    throw rejection(
      'INVALID',
      null,
      `A customer can have at most ${MAX_CHANGES_IN_A_PERIOD} changes of plan in one period.`,
    );
  return withinLimits({ ...contract, pastDueAt: await pastDueSince(reader, contract) });
}

export function requireCurrency({ currency, plan }: Contract, wanted: string): void {
  if (currency === wanted) return;
  const field = ['input', plan ? 'planKey' : 'customPlan'];
  throw rejection('CONFLICT', field, `The plan is in ${currency}, and the customer is billed in ${wanted}.`);
}
