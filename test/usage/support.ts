import { catalogOf } from '../../subgraphs/billing/catalog/client.js';
import { measureUsage } from '../../subgraphs/billing/usage/measure.js';
import { applyCatalog } from '../catalog/support.js';

export const TOKENS = {
  meters: [
    {
      slug: 'tokens',
      eventType: 'completion',
      aggregation: 'SUM',
      valueProperty: '$.tokens',
      groupBy: { model: '$.model' },
    },
  ],
  features: [
    { key: 'tokens', name: 'Tokens', meterSlug: 'tokens' },
    { key: 'large', name: 'Large model', meterSlug: 'tokens', meterGroupByFilters: { model: 'large' } },
  ],
};

export const UPSERT = `mutation ($input: CustomerUpsertInput!) {
  customerUpsert(input: $input) { userErrors { code field message } }
}`;

export const iso = (instant) => new Date(instant).toISOString();

export function completion(subject, tokens, { model, ...attributes } = {}) {
  return { type: 'completion', subject, data: { tokens, model }, ...attributes };
}

/** Applies a catalog and waits until its rollups are complete. */
export async function meter(server, catalog = TOKENS) {
  await applyCatalog(server, catalog);
  await server.settle();
}

/** All of a customer's usage of a feature up to now, as the API reports it. */
export async function usageOf(server, key, featureKey = 'tokens') {
  const { customer } = await server.query(
    'query ($key: String!, $featureKey: String!) { customer(key: $key) { usage(featureKey: $featureKey) { total } } }',
    { key, featureKey },
  );
  return customer.usage.total;
}

/** The same from the meter's events, which needs no customer. */
export async function meteredFor(server, customerKey) {
  const { meterQuery } = await server.query(
    'query ($customerKey: String) { meterQuery(meterSlug: "tokens", customerKey: $customerKey) { total } }',
    { customerKey },
  );
  return meterQuery.total;
}

/** What balances and invoices are given. */
export async function measure(server, ranges) {
  const runtime = server.runtimeOf('billing');
  const figures = await measureUsage(runtime, runtime.database.read, await catalogOf(runtime), ranges);
  return figures.map((figure) => figure.toFixed());
}
