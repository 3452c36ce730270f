import type { Catalog } from '../../../platform/pricing/catalog.js';
import { checkPlanTerms } from '../../../platform/pricing/document/check.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { AddonAttachment, PlanDefinition } from '../../../platform/pricing/plans.js';
import { statusAt } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';
import { misfitsOf } from '../addons/check.js';

/** Checks a plan against the rest of the catalog. */
export function checkPlan(plan: PlanDefinition, place: Place, catalog: Catalog, now: Instant): void {
  checkPlanTerms(plan, place, catalog);
  checkSoldAs(plan, place.at('soldAs'), catalog, now);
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

/** A provider's plan stands for one catalog plan, or its subscribers' entitlements would be ambiguous. */
function checkSoldAs({ key, soldAs }: PlanDefinition, place: Place, catalog: Catalog, now: Instant): void {
  soldAs.forEach(({ provider, externalId }, index) => {
    const rival = catalog
      .plansSoldAs(provider, externalId)
      .find((other) => other.key !== key && ['ACTIVE', 'SCHEDULED'].includes(statusAt(other, now)));
    if (rival && place.at(index, 'provider').isReadable)
      place
        .at(index, 'externalId')
        .report(`The plan "${rival.key}" is also sold as "${externalId}".`, 'CONFLICT');
  });
}
