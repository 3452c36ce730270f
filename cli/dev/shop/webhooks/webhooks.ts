import type { JsonObject } from '../../../../platform/json.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Money } from '../../../../platform/money/money.js';
import { SellerRefusal } from '../../../../platform/runtime/sellers.js';
import { sha256 } from '../../../../platform/text.js';
import { DAY, type Duration, durationParts } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Article, Bill, Sale, Step } from '../sale.js';

export interface Sending {
  /** Later than that of every earlier step of the sale, also on a clock that stands still. */
  at: Instant;
  /** Names the buyer's customer key. */
  metadata: Record<string, string>;
}

/** How one provider tells of what happens in the test shop. */
export interface Webhooks {
  title: string;
  /** Whether every price takes a quantity, and not only one for seats. */
  countsAnything: boolean;
  /** Whether a change can wait for the next renewal. */
  changesAtRenewal: boolean;
  /** Makes up whichever of the two an entry of `soldAs` does not name. `owner` stands for its plan or pack. */
  idsOf(externalId: string, owner: string): Pick<Article, 'productId' | 'priceId'>;
  ofArticle(article: Article): JsonObject[];
  ofStep(step: Step, sending: Sending): JsonObject[];
}

export const subscriptionIdOf = ({ id }: Sale): string => `sub_test_${id}`;
export const checkoutIdOf = (saleId: string): string => `cs_test_${saleId}`;
export const billIdOf = ({ id }: Sale, { number }: Bill): string => `test_${id}_${number}`;
export const billNumberOf = ({ id }: Sale, { number }: Bill): string =>
  `TEST-${id.slice(0, 6).toUpperCase()}-${number}`;
export const accountIdOf = (customerKey: string): string => `cus_test_${sha256(customerKey).slice(0, 16)}`;

/** For a provider whose products and prices are objects apart, and whose products' ids begin with `prefix`. */
export function separateIds(prefix: string): Webhooks['idsOf'] {
  return (externalId, owner) =>
    externalId.startsWith(prefix)
      ? { productId: externalId, priceId: `price_test_${externalId}` }
      : { productId: `${prefix}test_${owner}`, priceId: externalId };
}

export function minorUnits({ amount }: Money, digits: number): number {
  return new Decimal(amount)
    .times(10 ** digits)
    .round()
    .toNumber();
}

export function intervalOf(cadence: Duration): { unit: 'year' | 'month' | 'week' | 'day'; count: number } {
  const { months, milliseconds } = durationParts(cadence);
  const days = milliseconds / DAY;
  if (days === 0)
    return months % 12 === 0 ? { unit: 'year', count: months / 12 } : { unit: 'month', count: months };
  if (months > 0 || !Number.isInteger(days))
    throw new SellerRefusal('NOT_SUPPORTED', `No provider bills every ${cadence}.`);
  return days % 7 === 0 ? { unit: 'week', count: days / 7 } : { unit: 'day', count: days };
}
