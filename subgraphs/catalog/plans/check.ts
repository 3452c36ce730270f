import type { Catalog } from '../../../platform/pricing/catalog.js';
import { checkPlanTerms } from '../../../platform/pricing/document/check.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { AddonAttachment, PlanDefinition } from '../../../platform/pricing/plans.js';
import type { Instant } from '../../../platform/time/instant.js';
import { misfitsOf } from '../addons/check.js';
import { checkSoldAs } from '../offers/check.js';

/** Checks a plan against the rest of the catalog. */
export function checkPlan(plan: PlanDefinition, place: Place, catalog: Catalog, now: Instant): void {
  checkPlanTerms(plan, place, catalog);
  checkSoldAs('plan', plan, place, catalog, now);
  const canCompare = place.at('currency').isReadable && place.at('billingCadence').isReadable;
  plan.addons.forEach((attachment, index) => {
    if (canCompare) checkAttachment(plan, attachment, place.at('addons', index), catalog, now);
  });
}

export function checkAttachment(
  plan: PlanDefinition,
  attachment: AddonAttachment,
  place: Place,
  catalog: Catalog,
  now: Instant,
): void {
  const { key, fromPlanPhase } = attachment;
  if (!plan.phases.some((phase) => phase.key === fromPlanPhase))
    place.at('fromPlanPhase').report(`The plan has no phase "${fromPlanPhase}".`, 'NOT_FOUND');
  const addon = catalog.addons.active(key, now);
  if (!addon) place.at('key').report(`There is no active add-on "${key}".`, 'NOT_FOUND');
  for (const { field, reason } of addon ? misfitsOf(addon, plan, attachment) : [])
    place.at(field).report(`The add-on "${key}" does not fit this plan. ${reason}`, 'CONFLICT');
}

/** At most one plan is the default at any time. `catalog` already holds the change to this one. */
export function checkOnlyDefault(key: string, place: Place, catalog: Catalog): void {
  const spans = catalog.defaultSpans();
  const own = spans.filter(({ plan }) => plan.key === key);
  const rival = spans.find(
    (span) =>
      span.plan.key !== key &&
      own.some(({ from, to }) => span.from < (to ?? Infinity) && from < (span.to ?? Infinity)),
  );
  if (rival)
    place.report(
      `The plans "${key}" and "${rival.plan.key}" would both be the default plan, and there is only one at a time.`,
      'CONFLICT',
    );
}
