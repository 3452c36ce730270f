import { isPresent } from '../../../platform/collections.js';
import { isOnOffer, type Sellable } from '../../../platform/pricing/offers.js';
import { statusAt, type Version } from '../../../platform/pricing/versions.js';
import { type Context, rowLoader, rowsLoader } from '../../../platform/subgraph/context.js';
import { loadCatalog, oncePerRequest } from '../snapshot/queries.js';
import { offerBenefits, offerPrices } from './tables.js';
import type { Offer, OfferBenefit, OfferPrice, ProviderOffer } from './types.js';
import { offerWarnings } from './warnings.js';

export const loadOfferWarnings = oncePerRequest(async (context) => {
  const [{ plans, packs }, now] = [await loadCatalog(context), context.runtime.clock.now()];
  await context.budget.spend(plans.all.length + packs.all.length);
  return offerWarnings(context.runtime, [
    ...plans.allActive(now).map((item) => ({ item, path: ['plans', item.key] })),
    ...packs.allActive(now).map((item) => ({ item, path: ['packs', item.key] })),
  ]);
});

// The rest are reached only through a plan or pack, whose access is already checked.

const loadPrices = rowsLoader(offerPrices, 'planId', {}, { id: 'ASC' });
const loadBenefit = rowLoader(offerBenefits, 'id');

export async function offersOf(context: Context, item: Sellable & Version): Promise<Offer[]> {
  if (statusAt(item, context.runtime.clock.now()) === 'ARCHIVED') return [];
  return (await loadCatalog(context))
    .offersOf(item)
    .filter(isOnOffer)
    .map((offer) => ({ ...offer, externalPlanId: offer.productId ?? offer.externalId }));
}

export async function pricesOf(context: Context, { planId, data }: ProviderOffer): Promise<OfferPrice[]> {
  const separate = (await loadPrices(context, planId)).map((row): OfferPrice => ({
    model: 'UNKNOWN',
    tiers: [],
    isMetered: false,
    isArchived: false,
    ...row.data,
    id: row.id,
  }));
  return [...(data.prices ?? []), ...separate];
}

export async function benefitsOf(context: Context, { data }: ProviderOffer): Promise<OfferBenefit[]> {
  const rows = await Promise.all((data.benefitIds ?? []).map((id) => loadBenefit(context, id)));
  return rows.filter(isPresent).map((row) => ({ ...row.data, id: row.id }));
}
