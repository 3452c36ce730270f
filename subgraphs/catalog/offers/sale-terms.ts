import { getOrCreate } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import { mirroredId, type ProviderName } from '../../../platform/ids.js';
import { type SaleTerms, UNKNOWN_TERMS } from '../../../platform/pricing/offers.js';
import type { SoldAs } from '../../../platform/pricing/plans.js';
import { type PlanRow, plans } from '../plans/tables.js';
import { termsOfPrice, termsOfProduct } from './mirrored-terms.js';
import { offerPrices, priceLookupKeys, type PriceRow } from './tables.js';

/** A price that is part of its product is found only by looking through products. */
const MAX_SEARCHED_PRODUCTS = 500;

/** What the mirror says of each entry with `checkout: true`, by its `mirroredId`. */
export async function readSaleTerms(
  reader: Reader,
  entries: readonly SoldAs[],
): Promise<Record<string, SaleTerms[]>> {
  const terms: Record<string, SaleTerms[]> = {};
  const searched = new Map<ProviderName, Promise<PlanRow[]>>();
  const productsOf = (provider: ProviderName): Promise<PlanRow[]> =>
    getOrCreate(searched, provider, () =>
      reader.find(
        plans,
        { provider, effectiveTo: null },
        { orderBy: { id: 'ASC' }, limit: MAX_SEARCHED_PRODUCTS },
      ),
    );
  for (const entry of entries.filter(({ checkout }) => checkout))
    terms[mirroredId(entry.provider, entry.externalId)] ??= await termsOf(reader, entry, productsOf);
  return terms;
}

async function termsOf(
  reader: Reader,
  entry: SoldAs,
  productsOf: (provider: ProviderName) => Promise<PlanRow[]>,
): Promise<SaleTerms[]> {
  const { provider, externalId } = entry;
  const id = mirroredId(provider, externalId);
  const price = (await reader.findOne(offerPrices, { id })) ?? (await holderOfLookupKey(reader, entry));
  if (price) return [termsOfPrice(price, await reader.findOne(plans, { id: price.planId }))];

  const product =
    (await reader.findOne(plans, { id })) ??
    (await reader.findOne(plans, { provider, key: externalId }, { id: 'ASC' }));
  if (product)
    return termsOfProduct(
      product,
      await reader.find(offerPrices, { planId: product.id }, { orderBy: { id: 'ASC' } }),
    );

  for (const row of await productsOf(provider)) {
    const prices = row.offer?.prices?.filter((each) => each.id === id) ?? [];
    if (prices.length > 0) return termsOfProduct({ ...row, offer: { ...row.offer, prices } }, []);
  }
  return [UNKNOWN_TERMS];
}

/** A key moves from price to price, and only the one that has it now is for sale under it. */
async function holderOfLookupKey(reader: Reader, { provider, externalId }: SoldAs): Promise<PriceRow | null> {
  const ids = (await reader.find(priceLookupKeys, { lookupKey: externalId }))
    .map(({ priceId }) => priceId)
    .filter((id) => id.startsWith(mirroredId(provider, '')));
  const rows = ids.length > 0 ? await reader.find(offerPrices, { id: ids }) : [];
  const stated = rows.filter(({ data }) => data.lookupKey === externalId);
  const holders = stated.length > 0 ? stated : rows.filter(({ data }) => data.lookupKey === undefined);
  const [holder, rival] = holders.length > 1 ? holders.filter(({ data }) => !data.isArchived) : holders;
  // Between the two deliveries of a move, no price is better than a wrong one.
  return holder && !rival ? holder : null;
}
