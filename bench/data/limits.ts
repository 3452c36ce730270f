// Data at the limits that the manual states, for the heaviest requests.
import type { JsonObject } from '../../platform/json.js';
import { MINUTE } from '../../platform/time/duration.js';
import { formatInstant } from '../../platform/time/instant.js';
import { send } from '../harness/load.js';
import { asAdmin } from './calls.js';

/** The server's test clock must stand here. */
export const START = Date.parse('2026-03-01T00:00:00Z');

const CARDS = 200;
const TIERS = 100;
const ADDONS = 100;
const SMALL_PLANS = 500;
const GRANTS = 500;
const WAITING_LINES = 500;
const PROFILES = 100;
const TAX_RATES = 500;
const EVENTS = 10_000;
/** A grant starts in each minute since. */
export const HISTORY_START = START - GRANTS * MINUTE;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export const TIERED_PRICE = {
  type: 'TIERED',
  mode: 'GRADUATED',
  tiers: times(TIERS, (index) => ({
    upToAmount: index < TIERS - 1 ? index + 1 : null,
    unitPrice: '0.01',
    flatPrice: '1',
  })),
};

export const TIERED_LINES = times(WAITING_LINES, (index) => ({
  name: `Line ${index}`,
  quantity: '1000',
  price: { ...TIERED_PRICE, tiers: TIERED_PRICE.tiers.slice(-20) },
}));

const fee = (key: string): JsonObject => ({
  key,
  name: key,
  type: 'flat_fee',
  billingCadence: 'P1M',
  price: { type: 'flat', amount: '1' },
});

const plan = (key: string, rateCards: JsonObject[], rest: JsonObject = {}): JsonObject => ({
  key,
  name: key,
  currency: 'USD',
  billingCadence: 'P1M',
  phases: [{ key: 'default', name: 'Default', rateCards }],
  ...rest,
});

const tieredCard = (index: number): JsonObject => ({
  key: `f${index}`,
  name: 'Tiered',
  type: 'usage_based',
  featureKey: `f${index}`,
  billingCadence: 'P1M',
  price: {
    type: 'tiered',
    mode: 'graduated',
    tiers: times(TIERS, (tier) => ({
      ...(tier < TIERS - 1 && { upToAmount: tier + 1 }),
      unitPrice: { amount: 1 },
    })),
  },
});

/** The plan `largest` alone nearly fills a request. */
const DOCUMENTS = [
  {
    meters: [
      {
        slug: 'tokens',
        eventType: 'completion',
        aggregation: 'SUM',
        valueProperty: '$.tokens',
        groupBy: { model: '$.model' },
      },
    ],
    features: ['tokens', ...times(CARDS, (index) => `f${index}`)].map((key) => ({
      key,
      name: key,
      meterSlug: 'tokens',
    })),
    addons: times(ADDONS, (index) => ({
      key: `a${index}`,
      name: 'Add-on',
      currency: 'USD',
      instanceType: 'multiple',
      rateCards: [fee(`a${index}`)],
    })),
    plans: times(SMALL_PLANS, (index) => plan(`p${index}`, [fee('base')])),
  },
  {
    plans: [
      plan('largest', times(CARDS, tieredCard), {
        addons: times(ADDONS, (index) => ({ key: `a${index}`, fromPlanPhase: 'default' })),
      }),
    ],
  },
  {
    plans: [
      plan(
        'seats',
        times(CARDS, (index) => ({ ...fee(`s${index}`), perSeat: true })),
      ),
    ],
    coupons: [{ code: 'LONGEST', percentOff: 10, duration: 'repeating', periods: 1200 }],
  },
];

export interface Seeded {
  /** Of the customer `rated`, on the plan `largest`. */
  subscriptionId: string;
  /** Of the customer `seated`, with as many cards per seat and the longest coupon. */
  seatedId: string;
}

/** The customer `rated` has the largest plan and the most waiting lines, `invoiced` an invoice of as many, and `granted` the longest history. */
export async function seedLimits(url: string): Promise<Seeded> {
  const mutate = async (query: string, variables: object = {}): Promise<string> => {
    const text = await send(url, asAdmin(query, variables));
    if (text.includes('"message"')) throw new Error(`Seeding failed: ${text.slice(0, 1000)}`);
    return text;
  };
  const withInput = (name: string, type: string, input: object, selection: string = ''): Promise<string> =>
    mutate(
      `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} userErrors { field message } } }`,
      { input },
    );
  const ingest = (subject: string, count: number, timeOf: (index: number) => number): Promise<string> =>
    send(url, {
      ...asAdmin('', {}),
      path: '/api/v1/events',
      body: JSON.stringify(
        times(count, (index) => ({
          specversion: '1.0',
          source: subject,
          id: String(index),
          type: 'completion',
          subject,
          time: formatInstant(timeOf(index)),
          data: { tokens: 1, model: `m${index % 100}` },
        })),
      ),
      isRight: (status) => status === 204,
    });

  for (const document of DOCUMENTS)
    await mutate(
      'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { field message } } }',
      { document },
    );
  const created = await withInput(
    'subscriptionCreate',
    'SubscriptionCreateInput',
    { customerKey: 'rated', planKey: 'largest' },
    'subscription { id }',
  );
  const seated = await withInput(
    'subscriptionCreate',
    'SubscriptionCreateInput',
    { customerKey: 'seated', planKey: 'seats', quantity: 1_000_000, couponCode: 'LONGEST' },
    'subscription { id }',
  );
  await ingest('rated', TIERS, () => START);
  for (const customerKey of ['rated', 'invoiced'])
    await withInput('pendingLinesCreate', 'PendingLinesCreateInput', {
      customerKey,
      currency: 'USD',
      lines: TIERED_LINES,
    });
  await withInput('invoicePendingLines', 'InvoicePendingLinesInput', { customerKey: 'invoiced' });
  const taxRates = times(TAX_RATES, (index) => ({ name: 'Tax', code: `c${index}`, percent: 10 }));
  for (const key of times(PROFILES - 1, (index) => `b${index}`))
    await withInput('billingProfileUpsert', 'BillingProfileUpsertInput', { key, name: key, taxRates });

  await withInput('customerUpsert', 'CustomerUpsertInput', { key: 'granted' });
  await withInput('entitlementCreate', 'EntitlementCreateInput', {
    customerKey: 'granted',
    featureKey: 'tokens',
    type: 'METERED',
    measureUsageFrom: formatInstant(HISTORY_START),
    usagePeriod: { interval: 'P1M', anchor: formatInstant(HISTORY_START) },
  });
  const grants = times(
    GRANTS,
    (index) =>
      `g${index}: grantCreate(input: { customerKey: "granted", featureKey: "tokens", amount: 1000, effectiveAt: "${formatInstant(HISTORY_START + index * MINUTE)}" }) { userErrors { message } }`,
  );
  await mutate(`mutation { ${grants.join(' ')} }`);
  await ingest(
    'granted',
    EVENTS,
    (index) => HISTORY_START + Math.floor((index * (START - HISTORY_START)) / EVENTS),
  );
  const idOf = (answer: string): string => /"id":"(\w+)"/.exec(answer)?.[1] ?? '';
  return { subscriptionId: idOf(created), seatedId: idOf(seated) };
}
