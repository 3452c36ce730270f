import { isJsonObject } from '../../json.js';
import type { Duration } from '../../time/duration.js';
import { isSameDuration, PLAN_CADENCES } from '../cadences.js';
import type {
  AddonAttachment,
  AddonDefinition,
  Phase,
  PlanDefinition,
  PlanTerms,
  ProRatingConfig,
} from '../plans.js';
import { checkDefaultPlan } from './check-default-plan.js';
import { DESCRIBED, readDescribed } from './described.js';
import type { Input } from './input.js';
import { readRateCards } from './read-rate-card.js';
import { readSoldAs } from './read-sold-as.js';

const MAX_PHASES = 24;
const MAX_ADDONS = 100;
const MAX_DISPLAY_ORDER = 1_000_000;
export const MAX_ADDON_QUANTITY = 1_000_000;

const DEFAULT_CURRENCY = 'USD';
const TERMS = [
  ...DESCRIBED,
  'currency',
  'billingCadence',
  'proRatingConfig',
  'phases',
  'settlementMode',
  'alignment',
] as const;

export function readPlan(input: Input): PlanDefinition {
  const fields = input.fields(
    'key',
    ...TERMS,
    'private',
    'selfService',
    'default',
    'displayOrder',
    'soldAs',
    'addons',
  );
  const plan = {
    key: fields.key.key(),
    ...termsFrom(fields),
    isPrivate: fields.private.optional?.boolean() ?? false,
    selfService: fields.selfService.optional?.boolean() ?? false,
    ...(fields.default.optional?.boolean() && { isDefault: true }),
    ...(fields.displayOrder.isPresent && { displayOrder: fields.displayOrder.integer(0, MAX_DISPLAY_ORDER) }),
    soldAs: readSoldAs(fields.soldAs),
    addons: fields.addons.optional?.list(0, MAX_ADDONS).map(readAttachment) ?? [],
  };
  if (plan.isDefault) checkDefaultPlan(plan, input);
  fields.addons.reportRepeats(
    plan.addons.map(({ key }) => key),
    'key',
  );
  return plan;
}

export function readPlanTerms(input: Input): PlanTerms {
  return termsFrom(input.fields(...TERMS));
}

function termsFrom(fields: Record<(typeof TERMS)[number], Input>): PlanTerms {
  // Plans exported from OpenMeter carry these two. Cadences always align here, and there is one way to settle.
  fields.alignment.optional?.fields('billablesMustAlign');
  fields.settlementMode.optional?.oneOf('CREDIT_THEN_INVOICE');
  return {
    ...readDescribed(fields),
    currency: readCurrency(fields.currency),
    billingCadence: readPlanCadence(fields.billingCadence),
    proRatingConfig: readProRating(fields.proRatingConfig),
    phases: readPhases(fields.phases),
  };
}

/** Only one that is left out is the default. An empty `currency:` is one that somebody forgot to fill in. */
function readCurrency(input: Input): string {
  return input.value === undefined ? DEFAULT_CURRENCY : input.currency();
}

/** For a GraphQL input that makes something, where clients send null for what they leave out. */
export function withoutNullCurrency<Given>(given: Given): Given {
  return isJsonObject(given) && given.currency === null ? { ...given, currency: undefined } : given;
}

function readPlanCadence(input: Input): Duration {
  const cadence = input.duration();
  if (PLAN_CADENCES.some((allowed) => isSameDuration(allowed, cadence))) return cadence;
  return input.refuse(`one of ${PLAN_CADENCES.join(', ')}`, cadence);
}

function readProRating(input: Input): ProRatingConfig {
  const fields = input.optional?.fields('enabled', 'mode', 'creditMode');
  fields?.mode.optional?.oneOf('PRORATE_PRICES');
  return {
    enabled: fields?.enabled.optional?.boolean() ?? true,
    creditMode: fields?.creditMode.optional?.oneOf('UNUSED_TIME', 'TIME_OR_QUOTA') ?? 'UNUSED_TIME',
  };
}

function readPhases(input: Input): Phase[] {
  const phases = input.list(1, MAX_PHASES).map(readPhase);
  input.reportRepeats(
    phases.map(({ key }) => key),
    'key',
  );
  phases.forEach(({ duration }, index) => {
    const isLast = index === phases.length - 1;
    const place = input.at(index, 'duration');
    if (isLast && duration !== null)
      place.report('The last phase runs without end, so it takes no `duration`.');
    if (!isLast && duration === null) place.report('Every phase but the last needs a `duration`.');
  });
  return phases;
}

export function readPhase(input: Input): Phase {
  const fields = input.fields('key', ...DESCRIBED, 'duration', 'rateCards');
  return {
    key: fields.key.key(),
    ...readDescribed(fields),
    duration: fields.duration.optional?.duration() ?? null,
    rateCards: readRateCards(fields.rateCards),
  };
}

export function readAttachment(input: Input): AddonAttachment {
  const { key, fromPlanPhase, maxQuantity } = input.fields('key', 'fromPlanPhase', 'maxQuantity');
  return {
    key: key.key(),
    fromPlanPhase: fromPlanPhase.key(),
    maxQuantity: maxQuantity.optional?.integer(1, MAX_ADDON_QUANTITY) ?? null,
  };
}

export function readAddon(input: Input): AddonDefinition {
  const fields = input.fields('key', ...DESCRIBED, 'instanceType', 'currency', 'rateCards');
  const addon = {
    key: fields.key.key(),
    ...readDescribed(fields),
    instanceType: fields.instanceType.oneOf('SINGLE', 'MULTIPLE'),
    currency: readCurrency(fields.currency),
    rateCards: readRateCards(fields.rateCards),
  };
  addon.rateCards.forEach(({ price, perSeat }, index) => {
    if (perSeat)
      fields.rateCards
        .at(index, 'perSeat')
        .report("An add-on has a quantity of its own, so only a plan's rate card can be `perSeat`.");
    if (addon.instanceType === 'MULTIPLE' && price && price.type !== 'FLAT')
      fields.rateCards
        .at(index, 'price')
        .report('An add-on that can be bought many times takes only flat prices.');
  });
  return addon;
}
