import { Decimal } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { hasSeats, isPlan, nativeOffer, type Sellable } from '../../../platform/pricing/offers.js';
import type { SoldAs } from '../../../platform/pricing/plans.js';
import { SECOND } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { Article } from './sale.js';
import { WEBHOOKS } from './webhooks/index.js';

/** What something costs when neither the mirror nor the catalog says. */
const USUAL_AMOUNT = '10';

/** Before anything that a provider can have said of its own article. */
const LONG_AGO = SECOND;

/** An entry of `soldAs`, with the plan or pack that has it. */
export interface Listing {
  item: Sellable;
  entry: SoldAs;
}

export function listingsOf(catalog: Catalog, now: Instant): Listing[] {
  return [...catalog.plans.allActive(now), ...catalog.packs.allActive(now)].flatMap((item) =>
    item.soldAs.map((entry) => ({ item, entry })),
  );
}

/** What the mirror knows of an entry. It is empty if the provider has said nothing. */
export function mirroredArticles(catalog: Catalog, listing: Listing): Article[] {
  const guess = madeUpArticle(listing);
  return catalog
    .offersAs(listing.item, listing.entry)
    .filter(({ flaw }) => flaw !== 'UNKNOWN')
    .map(({ productId, priceId, price, billingCadence, takesQuantity }) => ({
      ...guess,
      productId: productId ?? guess.productId,
      priceId: priceId ?? guess.priceId,
      price: price ?? money('0', guess.price.currency),
      cadence: billingCadence,
      takesQuantity,
    }));
}

/** Works out from the catalog alone what a provider would be likely to sell under an id. */
export function madeUpArticle({ item, entry: { provider, externalId } }: Listing): Article {
  const webhooks = WEBHOOKS[provider];
  return {
    provider,
    ...webhooks.idsOf(externalId, `${isPlan(item) ? 'plan' : 'pack'}_${item.key}`),
    name: item.name,
    ...termsOf(item, externalId),
    takesQuantity: webhooks.countsAnything || (isPlan(item) && hasSeats(item)),
    listedAt: LONG_AGO,
  };
}

function termsOf(item: Sellable, externalId: string): Pick<Article, 'price' | 'cadence'> {
  if (!isPlan(item))
    return { price: money(item.price ?? USUAL_AMOUNT, item.currency ?? 'USD'), cadence: null };
  const own = nativeOffer({ ...item, selfService: true });
  const cadence = own?.billingCadence ?? item.billingCadence;
  const price: Money =
    own?.price && !new Decimal(own.price.amount).isZero() ? own.price : money(USUAL_AMOUNT, item.currency);
  if (/lifetime/i.test(externalId)) return { price, cadence: null };
  if (cadence === 'P1M' && /year|annual/i.test(externalId))
    return { price: money(new Decimal(price.amount).times(12), price.currency), cadence: 'P1Y' };
  return { price, cadence };
}
