import { rejection } from '../../../platform/errors.js';
import type { Origin, ProviderName } from '../../../platform/ids.js';
import type { InputReview } from '../../../platform/input-review.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type CatalogOffer, hasSeats, isOnOffer, isPlan } from '../../../platform/pricing/offers.js';
import type { CatalogPack } from '../../../platform/pricing/packs.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import type { ItemChange } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { catalogOf } from '../catalog/client.js';
import { isMerchant } from '../contracts/lifecycle/access.js';
import type { SoldItem } from './holdings.js';
import type { OrderKind } from './tables.js';

const MAX_QUANTITY = 1_000_000;

const PLAN_KEY = ['input', 'planKey'];
const OFFER_ID = ['input', 'offerId'];

interface Wanted {
  planKey?: string | null;
  planVersion?: number | null;
  packKey?: string | null;
  offerId?: string | null;
  quantity?: number | null;
}

/** One offer of one version of a plan or a pack. */
export interface Choice {
  kind: OrderKind;
  key: string;
  version: number;
  offer: { id: string } & ({ provider: 'NATIVE' } | { provider: ProviderName; priceId: string });
}

export function reviewQuantity(review: InputReview, quantity: number | null | undefined): void {
  const fits = quantity == null || (quantity >= 1 && quantity <= MAX_QUANTITY);
  review.check(fits, 'quantity', `A quantity is from 1 to ${MAX_QUANTITY}.`);
}

function sellsSeats(plan: CatalogPlan, offer: CatalogOffer): boolean {
  return hasSeats(plan) || offer.isPerSeat;
}

/** Some providers multiply any price by a quantity, which here would buy nothing more. */
export function requireSeats(
  plan: CatalogPlan,
  offer: CatalogOffer,
  quantity: number | null | undefined,
): void {
  if ((quantity ?? 1) === 1 || sellsSeats(plan, offer)) return;
  const message = `${plan.name} is not sold by quantity, since nothing in it is per seat.`;
  throw rejection('INVALID', ['input', 'quantity'], message);
}

/** A private plan is sold to whoever the merchant's backend sends, unless it is self-service. */
function planOnSale({ runtime, caller }: Context, catalog: Catalog, wanted: Wanted): CatalogPlan {
  const key = wanted.planKey ?? '';
  const plan = catalog.plans.active(key, runtime.clock.now());
  const isHidden = plan?.isPrivate && !plan.selfService && !isMerchant(caller);
  if (plan && !isHidden && (wanted.planVersion ?? plan.version) === plan.version) return plan;
  const which = wanted.planVersion == null ? 'version' : `version ${wanted.planVersion}`;
  throw rejection('NOT_FOUND', PLAN_KEY, `No ${which} of a plan \`${key.slice(0, 64)}\` is on sale.`);
}

function packOnSale(catalog: Catalog, key: string): CatalogPack {
  const pack = catalog.pack(key);
  if (pack) return pack;
  throw rejection('NOT_FOUND', ['input', 'packKey'], `No pack \`${key.slice(0, 64)}\` is on sale.`);
}

function liveOffers(catalog: Catalog, item: CatalogPlan | CatalogPack): CatalogOffer[] {
  return catalog.offersOf(item).filter(isOnOffer);
}

function pick(
  offers: readonly CatalogOffer[],
  offerId: string | null | undefined,
  name: string,
): CatalogOffer {
  const [offer, other] = offers.filter(({ id }) => offerId == null || id === offerId);
  if (!offer) throw rejection('NOT_FOUND', OFFER_ID, `${name} has no such offer on sale.`);
  if (other) throw rejection('INVALID', OFFER_ID, `${name} has several offers. Choose one with \`offerId\`.`);
  return offer;
}

export async function choose(context: Context, wanted: Wanted): Promise<Choice> {
  const catalog = await catalogOf(context.runtime);
  const isPack = wanted.packKey != null;
  const item = isPack ? packOnSale(catalog, wanted.packKey ?? '') : planOnSale(context, catalog, wanted);
  const { key, version, name } = item;
  const offers = liveOffers(catalog, item);
  if (offers.length === 0)
    throw rejection('NOT_FOUND', ['input', isPack ? 'packKey' : 'planKey'], `${name} has no offer to buy.`);
  const offer = pick(offers, wanted.offerId, name);
  const { id, provider } = offer;
  const planKind = mayRenew(offer) ? 'SUBSCRIPTION' : 'LIFETIME';
  const kind = isPack ? 'PACK' : planKind;
  if (provider === 'NATIVE') return { kind, key, version, offer: { id, provider } };
  if (isPlan(item)) requireSeats(item, offer, wanted.quantity);
  return { kind, key, version, offer: { id, provider, priceId: priceIdOf(offer) } };
}

/** Only the provider knows of a price that the mirror lacks, so it is guarded as a subscription. */
function mayRenew({ billingCadence, flaw }: CatalogOffer): boolean {
  return billingCadence !== null || flaw === 'UNKNOWN';
}

function priceIdOf(offer: CatalogOffer): string {
  return offer.priceId ?? offer.productId ?? offer.externalId ?? '';
}

/** Where a change of plan leads. Null keeps the price, or the quantity. */
export async function moveTo(
  context: Context,
  provider: Origin,
  { item, plan: held, offer: heldOffer }: SoldItem,
  wanted: Wanted,
): Promise<{ plan: CatalogPlan; offer: CatalogOffer } & Pick<ItemChange, 'priceId' | 'quantity'>> {
  const catalog = await catalogOf(context.runtime);
  const plan = planOnSale(context, catalog, wanted);
  // The present plan keeps its price, even one that is no longer on sale.
  if (plan.key === held.key && wanted.offerId == null)
    return { plan, offer: heldOffer, priceId: heldOffer.priceId ?? heldOffer.productId, quantity: null };
  if (plan.isDefault)
    throw rejection('INVALID', PLAN_KEY, `To go back to ${plan.name}, cancel the subscription.`);
  const offers = liveOffers(catalog, plan).filter((offer) => offer.provider === provider && mayRenew(offer));
  if (offers.length === 0)
    throw rejection(
      'CONFLICT',
      PLAN_KEY,
      `${plan.name} is not sold where this subscription is billed. Cancel it first, and then buy ${plan.name}.`,
    );
  const alike = offers.filter(
    ({ billingCadence, price }) =>
      billingCadence === item.billingCadence &&
      (!price || !item.price || price.currency === item.price.currency),
  );
  const offer = pick(wanted.offerId == null && alike.length > 0 ? alike : offers, wanted.offerId, plan.name);
  // A provider would charge a flat plan once for each seat that came along.
  const leavesSeats = hasSeats(held) && !sellsSeats(plan, offer);
  return { plan, offer, priceId: priceIdOf(offer), quantity: leavesSeats ? 1 : null };
}

export async function requireNativeOffer(context: Context, wanted: Wanted): Promise<void> {
  if ((await choose(context, wanted)).offer.provider === 'NATIVE') return;
  throw rejection(
    'CONFLICT',
    OFFER_ID,
    'That offer is billed elsewhere. Cancel this subscription first, and then buy it.',
  );
}
