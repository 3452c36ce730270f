import { resolve } from 'node:path';
import { readCatalogFile } from '../../cli/catalog/file.js';

export const CATALOG_FILE = resolve(import.meta.dirname, 'catalog.yaml');

/** A new copy each time, for tests to change. */
export const fullCatalog = () => readCatalogFile(CATALOG_FILE).document;

export const fee = (amount, fields = {}) => ({
  key: 'base',
  name: 'Base fee',
  billingCadence: 'P1M',
  price: { type: 'FLAT', amount },
  ...fields,
});

/** Good both in a document and as a GraphQL input. */
export const simplePlan = (key, rateCards = [fee('10')], fields = {}) => ({
  key,
  name: key,
  billingCadence: 'P1M',
  phases: [{ key: 'default', name: 'Default', rateCards }],
  ...fields,
});

/** Each problem as `CODE path.to.field`. */
export const briefly = (problems) => problems.map(({ code, field }) => `${code} ${field.join('.')}`);

export async function catalogEventsAfter(server, position = 0) {
  const events = await server.runtime.events.read({ topic: 'catalog', position: { gt: position } }, 1000);
  return events.map(
    ({ type, refs }) => `${type} ${refs.planKey ?? refs.addonKey ?? refs.featureKey ?? refs.meterSlug}`,
  );
}

export const PREVIEW = `query ($currency: String!, $price: PriceInput!, $discounts: DiscountsInput, $quantity: Decimal!) {
  pricePreview(currency: $currency, price: $price, discounts: $discounts, quantity: $quantity) {
    total { amount currency } amount { amount } chargesTotal { amount } discountsTotal { amount } freeQuantity billedQuantity
    lines { key name quantity unitAmount { amount } total { amount } discounts { reason amount { amount } } }
  }
}`;

export const SELLING_FILE = resolve(import.meta.dirname, 'selling.yaml');

export const sellingCatalog = () => readCatalogFile(SELLING_FILE).document;
