import { Rejection, rejection, RequestError } from '../../../platform/errors.js';
import { type DecimalText, sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type CatalogCoupon, couponKey, coversPlan } from '../../../platform/pricing/coupons.js';
import { type Input, parseInput } from '../../../platform/pricing/document/input.js';
import { MAX_ADDON_QUANTITY } from '../../../platform/pricing/document/read-plan.js';
import { readDiscounts, readPrice } from '../../../platform/pricing/document/read-price.js';
import { maxQuantityOf, mergeAddon, phasesWith } from '../../../platform/pricing/merge-addon.js';
import type { CatalogAddon, CatalogPlan, Phase } from '../../../platform/pricing/plans.js';
import { MAX_SEATS, withSeats } from '../../../platform/pricing/rate-cards.js';
import { couponShares } from '../../../platform/pricing/rating/coupon.js';
import { ratePeriod, type RatingInput } from '../../../platform/pricing/rating/rate.js';
import type { Context } from '../../../platform/subgraph/context.js';
import type { Budget } from '../../../platform/subgraph/cost/budget.js';
import type { Instant } from '../../../platform/time/instant.js';
import { rateCardOf } from '../rate-cards/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { loadOpenCoupon } from './coupon.js';
import type { PlanQuote, PlanQuoteItem, PricePreviewArgs, QuoteArgs, RatedPrice } from './types.js';
import { freeUnitsOf, usageOf } from './usage.js';

const MAX_QUOTE_ENTRIES = 200;

const UNITS_PER_PRICE = 60;
const UNITS_PER_TIER = 35;
const UNITS_PER_MERGED_CARD = 5;
const UNITS_PER_POOL_MEMBER = 2;
const UNITS_PER_COUPON_SHARE = 20;

export function previewPrice(budget: Budget, args: PricePreviewArgs): Promise<RatedPrice> {
  const rating = parseArguments(args, (input) => {
    const fields = input.fields('currency', 'price', 'discounts', 'quantity');
    const [currency, price] = [fields.currency.currency(), readPrice(fields.price)];
    const [discounts, quantity] = [readDiscounts(fields.discounts, price), fields.quantity.amount()];
    return price && { currency, price, discounts, quantity };
  });
  // GraphQL has already refused a price whose type can't be read.
  return rate(budget, rating as RatingInput);
}

export async function quotePlan(context: Context, plan: CatalogPlan, args: QuoteArgs): Promise<PlanQuote> {
  const { budget, runtime } = context;
  const catalog = await loadCatalog(context);
  const code = couponKey(args.couponCode ?? '');
  const given = code === '' ? null : await loadOpenCoupon(context, code);
  const { phase, bought, usage, seats } = parseArguments(args, (input) => {
    const fields = input.fields('usage', 'addons', 'phase', 'quantity', 'couponCode');
    const chosen = plan.phases.findLast(({ key }) => key === (args.phase ?? key));
    if (!chosen) throw rejection('NOT_FOUND', ['phase'], `The plan "${plan.key}" has no such phase.`);
    if (code !== '' && !given)
      fields.couponCode.report('No coupon with this code can be redeemed.', 'NOT_FOUND');
    return {
      phase: chosen,
      seats: fields.quantity.optional?.integer(1, MAX_SEATS) ?? 1,
      usage: readUsage(fields.usage),
      bought: readAddons(plan, chosen, fields.addons, catalog, runtime.clock.now()),
    };
  });
  const { currency, billingCadence } = plan;
  if (seats > 1) await budget.spend(phase.rateCards.length * UNITS_PER_MERGED_CARD);
  let cards = phase.rateCards.map((card) => withSeats(card, seats));
  for (const { addon, quantity } of bought) {
    await budget.spend(cards.length + addon.rateCards.length * UNITS_PER_MERGED_CARD);
    cards = asBadInput(() => mergeAddon(cards, addon, quantity, billingCadence));
  }
  const charges: Charged[] = [];
  for (const card of cards) {
    const { price, key } = card;
    if (!price) continue;
    budget.charge((catalog.feature(key)?.pays?.length ?? 0) * UNITS_PER_POOL_MEMBER);
    const discounts = { ...card.discounts, usage: freeUnitsOf(card, billingCadence) };
    const charge = await rate(budget, { currency, price, discounts, quantity: usageOf(key, usage, catalog) });
    charges.push({ rateCard: rateCardOf(card, currency), charge });
  }
  const coupon = given && !plan.isDefault && coversPlan(given, plan) ? given : null;
  if (coupon) await budget.spend(charges.length * UNITS_PER_COUPON_SHARE);
  return { phase: phase.key, ...totalled(charges, coupon, currency) };
}

type Charged = Omit<PlanQuoteItem, 'total'>;

function totalled(
  charges: readonly Charged[],
  coupon: CatalogCoupon | null,
  currency: string,
): Omit<PlanQuote, 'phase'> {
  const amounts = charges.map(({ charge }) => charge.total.amount);
  const shares = coupon ? couponShares(coupon, amounts, currency) : [];
  const items = charges.map((item, index) => {
    const [{ total }, share] = [item.charge, shares[index]];
    return { ...item, total: share ? money(share.negated().plus(total.amount), currency) : total };
  });
  const totalOf = (some: PlanQuoteItem[]): Money =>
    money(sum(some.map(({ total }) => total.amount)), currency);
  return {
    items,
    total: totalOf(items),
    oneTimeTotal: totalOf(items.filter(({ rateCard }) => rateCard.billingCadence === null)),
    coupon: coupon && {
      discount: money(sum(shares), currency),
      periods: coupon.duration === 'ONCE' ? 1 : coupon.periods,
    },
  };
}

function readUsage(input: Input): Map<string, DecimalText> {
  const entries = (input.optional?.list(0, MAX_QUOTE_ENTRIES) ?? []).map((item) => {
    const { featureKey, quantity } = item.fields('featureKey', 'quantity');
    return [featureKey.key(), quantity.amount()] as const;
  });
  input.reportRepeats(
    entries.map(([key]) => key),
    'featureKey',
  );
  return new Map(entries);
}

interface Purchase {
  addon: CatalogAddon;
  quantity: number;
}

function readAddons(
  plan: CatalogPlan,
  phase: Phase,
  input: Input,
  catalog: Catalog,
  now: Instant,
): Purchase[] {
  const bought: Purchase[] = [];
  const keys = (input.optional?.list(0, MAX_QUOTE_ENTRIES) ?? []).map((item) => {
    const fields = item.fields('key', 'quantity');
    const key = fields.key.key();
    const attachment = plan.addons.find((offered) => offered.key === key);
    const addon = catalog.addons.active(key, now);
    if (addon && attachment && phasesWith(plan.phases, attachment).includes(phase)) {
      const quantity = fields.quantity.optional?.integer(
        0,
        maxQuantityOf(addon, attachment) ?? MAX_ADDON_QUANTITY,
      );
      bought.push({ addon, quantity: quantity ?? 1 });
    } else fields.key.report(`The plan "${plan.key}" does not offer "${key}" in this phase.`, 'NOT_FOUND');
    return key;
  });
  input.reportRepeats(keys, 'key');
  return bought;
}

async function rate(budget: Budget, input: RatingInput): Promise<RatedPrice> {
  const { price } = input;
  await budget.spend(UNITS_PER_PRICE + (price.type === 'TIERED' ? price.tiers.length * UNITS_PER_TIER : 0));
  const inCurrency = (amount: DecimalText): Money => money(amount, input.currency);
  const rated = ratePeriod(input);
  return {
    ...rated,
    total: inCurrency(rated.total),
    amount: inCurrency(rated.amount),
    chargesTotal: inCurrency(rated.chargesTotal),
    discountsTotal: inCurrency(rated.discountsTotal),
    lines: rated.lines.map((line) => ({
      ...line,
      unitAmount: inCurrency(line.unitAmount),
      amount: inCurrency(line.amount),
      discounts: line.discounts.map(({ reason, amount }) => ({ reason, amount: inCurrency(amount) })),
      total: inCurrency(line.total),
    })),
  };
}

function parseArguments<Value>(args: object, read: (input: Input) => Value): Value {
  return asBadInput(() => parseInput(args, [], read));
}

/** A query has no `userErrors`, so its problems travel in the error's extensions. */
function asBadInput<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new RequestError('BAD_USER_INPUT', error.message, { problems: error.problems });
  }
}
