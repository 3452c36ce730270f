import type { Duration } from '../../time/duration.js';
import type { PlanTerms } from '../plans.js';
import type { RateCard } from '../rate-cards.js';
import { checkPlanTerms, checkRateCard, type Features } from './check.js';
import { parseInput } from './input.js';
import { readPlanTerms, withoutNullCurrency } from './read-plan.js';
import { readRateCard } from './read-rate-card.js';

// Each takes a GraphQL input or a part of a document, and throws a `Rejection` with every problem below `path`.

export function parsePlanTerms(value: unknown, path: string[], catalog: Features): PlanTerms {
  return parseInput(withoutNullCurrency(value), path, (input) => {
    const terms = readPlanTerms(input);
    checkPlanTerms(terms, input, catalog);
    return terms;
  });
}

export function parseRateCard(
  value: unknown,
  path: string[],
  catalog: Features,
  planCadence: Duration,
): RateCard {
  return parseInput(value, path, (input) => {
    const card = readRateCard(input);
    checkRateCard(card, input, catalog, planCadence);
    return card;
  });
}
