import { Rejection, rejection, RequestError } from '../../../platform/errors.js';
import { type DecimalText, sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type Input, parseInput } from '../../../platform/pricing/document/input.js';
import { MAX_ADDON_QUANTITY } from '../../../platform/pricing/document/read-plan.js';
import { readDiscounts, readPrice } from '../../../platform/pricing/document/read-price.js';
import { maxQuantityOf, mergeAddon, phasesWith } from '../../../platform/pricing/merge-addon.js';
import type { CatalogAddon, CatalogPlan, Phase } from '../../../platform/pricing/plans.js';
import { ratePeriod, type RatingInput } from '../../../platform/pricing/rating/rate.js';
import type { Budget } from '../../../platform/subgraph/cost/budget.js';
import type { Instant } from '../../../platform/time/instant.js';
import { rateCardOf } from '../rate-cards/types.js';
import type { PlanQuote, PlanQuoteItem, PricePreviewArgs, QuoteArgs, RatedPrice } from './types.js';

const MAX_QUOTE_ENTRIES = 200;

const UNITS_PER_PRICE = 60;
const UNITS_PER_TIER = 35;
const UNITS_PER_MERGED_CARD = 5;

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

export async function quotePlan(
  budget: Budget,
  plan: CatalogPlan,
  args: QuoteArgs,
  catalog: Catalog,
  now: Instant,
): Promise<PlanQuote> {
  const { phase, bought, usage } = parseArguments(args, (input) => {
    const fields = input.fields('usage', 'addons', 'phase');
    const chosen = plan.phases.findLast(({ key }) => key === (args.phase ?? key));
    if (!chosen) throw rejection('NOT_FOUND', ['phase'], `The plan "${plan.key}" has no such phase.`);
    return {
      phase: chosen,
      usage: readUsage(fields.usage),
      bought: readAddons(plan, chosen, fields.addons, catalog, now),
    };
  });
  const { currency } = plan;
  let cards = phase.rateCards;
  for (const { addon, quantity } of bought) {
    await budget.spend(cards.length + addon.rateCards.length * UNITS_PER_MERGED_CARD);
    cards = asBadInput(() => mergeAddon(cards, addon, quantity, plan.billingCadence));
  }
  const items: PlanQuoteItem[] = [];
  for (const card of cards) {
    const { price, discounts, key } = card;
    if (!price) continue;
    const charge = await rate(budget, { currency, price, discounts, quantity: usage.get(key) ?? '0' });
    items.push({ rateCard: rateCardOf(card, currency), charge });
  }
  const totalOf = (some: PlanQuoteItem[]): Money =>
    money(sum(some.map(({ charge }) => charge.total.amount)), currency);
  const oneTime = items.filter(({ rateCard }) => rateCard.billingCadence === null);
  return { phase: phase.key, items, total: totalOf(items), oneTimeTotal: totalOf(oneTime) };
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
