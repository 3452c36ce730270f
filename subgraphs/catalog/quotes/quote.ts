import { Rejection, rejection, RequestError } from '../../../platform/errors.js';
import { type DecimalText, sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type Input, parseInput } from '../../../platform/pricing/document/input.js';
import { MAX_ADDON_QUANTITY } from '../../../platform/pricing/document/read-plan.js';
import { readDiscounts, readPrice } from '../../../platform/pricing/document/read-price.js';
import { maxQuantityOf, mergeAddon, phasesWith } from '../../../platform/pricing/merge-addon.js';
import type { CatalogPlan, Phase } from '../../../platform/pricing/plans.js';
import type { RateCard } from '../../../platform/pricing/rate-cards.js';
import { ratePeriod, type RatingInput } from '../../../platform/pricing/rating/rate.js';
import type { Instant } from '../../../platform/time/instant.js';
import { rateCardOf } from '../rate-cards/types.js';
import type { PlanQuote, PlanQuoteItem, PricePreviewArgs, QuoteArgs, RatedPrice } from './types.js';

const MAX_QUOTE_ENTRIES = 200;

export function previewPrice(args: PricePreviewArgs): RatedPrice {
  const rating = parseArguments(args, (input) => {
    const fields = input.fields('currency', 'price', 'discounts', 'quantity');
    const [currency, price] = [fields.currency.currency(), readPrice(fields.price)];
    const [discounts, quantity] = [readDiscounts(fields.discounts, price), fields.quantity.amount()];
    return price && { currency, price, discounts, quantity };
  });
  // GraphQL has already refused a price whose type can't be read.
  return rate(rating as RatingInput);
}

export function quotePlan(plan: CatalogPlan, args: QuoteArgs, catalog: Catalog, now: Instant): PlanQuote {
  const { phase, cards, usage } = parseArguments(args, (input) => {
    const fields = input.fields('usage', 'addons', 'phase');
    const chosen = plan.phases.findLast(({ key }) => key === (args.phase ?? key));
    if (!chosen) throw rejection('NOT_FOUND', ['phase'], `The plan "${plan.key}" has no such phase.`);
    return {
      phase: chosen.key,
      usage: readUsage(fields.usage),
      cards: cardsWithAddons(plan, chosen, fields.addons, catalog, now),
    };
  });
  const { currency } = plan;
  const items = cards.flatMap((card) => {
    const { price, discounts, key } = card;
    if (!price) return [];
    return {
      rateCard: rateCardOf(card, currency),
      charge: rate({ currency, price, discounts, quantity: usage.get(key) ?? '0' }),
    };
  });
  const totalOf = (some: PlanQuoteItem[]): Money =>
    money(sum(some.map(({ charge }) => charge.total.amount)), currency);
  const oneTime = items.filter(({ rateCard }) => rateCard.billingCadence === null);
  return { phase, items, total: totalOf(items), oneTimeTotal: totalOf(oneTime) };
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

function cardsWithAddons(
  plan: CatalogPlan,
  phase: Phase,
  input: Input,
  catalog: Catalog,
  now: Instant,
): RateCard[] {
  let cards = phase.rateCards;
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
      cards = mergeAddon(cards, addon, quantity ?? 1, plan.billingCadence);
    } else fields.key.report(`The plan "${plan.key}" does not offer "${key}" in this phase.`, 'NOT_FOUND');
    return key;
  });
  input.reportRepeats(keys, 'key');
  return cards;
}

function rate(input: RatingInput): RatedPrice {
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

/** A query has no `userErrors`, so its problems travel in the error's extensions. */
function parseArguments<Value>(args: object, read: (input: Input) => Value): Value {
  try {
    return parseInput(args, [], read);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    throw new RequestError('BAD_USER_INPUT', error.message, { problems: error.problems });
  }
}
