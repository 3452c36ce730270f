import { unique } from '../../../platform/collections.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { misalignmentOf } from '../../../platform/pricing/document/check.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import { mergeConflicts, phasesWith } from '../../../platform/pricing/merge-addon.js';
import type {
  AddonAttachment,
  AddonDefinition,
  CatalogPlan,
  PlanTerms,
} from '../../../platform/pricing/plans.js';
import { statusAt } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';

export interface Misfit {
  field: keyof AddonAttachment;
  reason: string;
}

/** Why an add-on can't be offered with a plan. */
export function misfitsOf(addon: AddonDefinition, plan: PlanTerms, attachment: AddonAttachment): Misfit[] {
  const planCards = phasesWith(plan.phases, attachment).flatMap(({ rateCards }) => rateCards);
  const reasons = addon.rateCards.flatMap((extra) => [
    misalignmentOf(extra, plan.billingCadence) ?? [],
    planCards
      .filter(({ key }) => key === extra.key)
      .flatMap((base) => mergeConflicts(base, extra, plan.billingCadence))
      .map((conflict) => `Both have a rate card "${extra.key}", and ${conflict}.`),
  ]);
  if (addon.currency !== plan.currency)
    reasons.push(`It is in ${addon.currency}, and the plan in ${plan.currency}.`);
  const misfits = unique(reasons.flat()).map((reason): Misfit => ({ field: 'key', reason }));
  if (addon.instanceType === 'SINGLE' && attachment.maxQuantity !== null)
    misfits.push({ field: 'maxQuantity', reason: 'A single add-on takes no `maxQuantity`.' });
  return misfits;
}

/** The active and scheduled plans that offer an add-on. */
export function plansOffering(catalog: Catalog, addonKey: string, now: Instant): CatalogPlan[] {
  return catalog.plans.all.filter(
    (plan) =>
      ['ACTIVE', 'SCHEDULED'].includes(statusAt(plan, now)) &&
      plan.addons.some(({ key }) => key === addonKey),
  );
}

/** Plans attach an add-on by key, so a new version must fit all that already offer it. */
export function checkAddonFits(addon: AddonDefinition, place: Place, plans: readonly CatalogPlan[]): void {
  for (const plan of plans) {
    const misfits = plan.addons.flatMap((attachment) =>
      attachment.key === addon.key ? misfitsOf(addon, plan, attachment) : [],
    );
    for (const { reason } of misfits)
      place.report(
        `The add-on would no longer fit the plan "${plan.key}", which offers it. ${reason}`,
        'CONFLICT',
      );
  }
}
