import { json, key } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { BenefitData, PriceData } from '../../../providers/facts/catalog.js';

/** Prices that a provider sends as objects of their own. */
export const offerPrices = defineTable(
  'offer_prices',
  { id: key(), planId: key(), data: json<Partial<PriceData>>() },
  { primary: ['id'], indexes: [['planId']] },
);

export type PriceRow = RowOf<typeof offerPrices>;

/** Every lookup key that a price has had. */
export const priceLookupKeys = defineTable(
  'price_lookup_keys',
  { priceId: key(), lookupKey: key() },
  { primary: ['priceId', 'lookupKey'] },
);

export const offerBenefits = defineTable(
  'offer_benefits',
  { id: key(), data: json<Partial<BenefitData>>() },
  { primary: ['id'] },
);
