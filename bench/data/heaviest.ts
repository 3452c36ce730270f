// For each field that computes, the heaviest request that the limits admit, on the data of `limits.ts`.
import { readFileSync } from 'node:fs';
import { buildSchema, getOperationAST, GraphQLError, type OperationDefinitionNode } from 'graphql';
import { checkCost } from '../../gateway/graphql/cost.js';
import { parseBounded } from '../../gateway/graphql/documents.js';
import { limitSettings } from '../../platform/config/limits.js';
import { Settings } from '../../platform/config/settings.js';
import { DAY } from '../../platform/time/duration.js';
import { formatInstant } from '../../platform/time/instant.js';
import type { Call } from '../harness/load.js';
import { asAdmin } from './calls.js';
import { HISTORY_START, type Seeded, START, TIERED_LINES, TIERED_PRICE, times } from './limits.js';

interface Heaviest {
  /** The selection, with `*` for the repeats. */
  within?: string;
  /** Where it can, each repeat differs from the others, so that they share nothing. */
  repeat(index: number, seeded: Seeded): string;
  /** The type and the value of `$large`. */
  large?: [string, unknown];
}

const SEATED = 'customer(key: "seated") { subscriptions(first: 1) { nodes { * } } }';
const RATED = 'customer(key: "rated") { * }';
const UPCOMING = 'customer(key: "rated") { upcomingInvoice { * } }';
const GRANTED = 'entitlement(customerKey: "granted", featureKey: "tokens") { * }';
const GRANTS =
  'entitlement(customerKey: "granted", featureKey: "tokens") { grants(first: 100) { nodes { * } } }';
const TOTAL = '{ total { amount } }';

const at = (instant: number): string => `"${formatInstant(instant)}"`;
/** Different spellings of one currency. */
const usd = (index: number): string =>
  `"${['usd', 'USD', 'Usd', 'uSd', 'usD', 'USd', 'uSD', 'UsD'][index % 8]}"`;
const listing = (name: string, selection: string): Heaviest => ({
  repeat: (index) => `${name}(first: ${1 + (index % 100)}) { nodes { ${selection} } }`,
});

export const HEAVIEST: Record<string, Heaviest> = {
  'Query.pricePreview': {
    repeat: (index) => `pricePreview(currency: "USD", price: $large, quantity: ${1000 + index}) ${TOTAL}`,
    large: ['PriceInput!', TIERED_PRICE],
  },
  'Plan.quote': {
    within: 'plan(key: "largest") { * }',
    repeat: (index) => `quote(usage: $large, addons: { key: "a0", quantity: ${index} }) ${TOTAL}`,
    large: ['[QuoteUsageInput!]', times(200, (index) => ({ featureKey: `f${index}`, quantity: 1000 }))],
  },
  'Query.offerWarnings': { repeat: () => 'offerWarnings { message }' },
  'Query.catalogDocument': { repeat: () => 'catalogDocument' },
  'Query.plans': listing('plans', 'phases { rateCards { price { tiers { unitPrice { amount } } } } }'),
  'Query.addons': listing('addons', 'rateCards { price { amount { amount } } }'),
  'Query.features': listing('features', 'name'),
  'Query.meters': listing('meters', 'name'),

  'Query.entitlement': {
    repeat: (index) =>
      `entitlement(customerKey: "granted", featureKey: "${index % 2 ? 'tokens' : index}") { balance }`,
  },
  'Customer.entitlement': {
    within: 'customer(key: "granted") { * }',
    repeat: () => 'entitlement(featureKey: "tokens") { balance }',
  },
  'Customer.entitlements': {
    within: 'customer(key: "granted") { * }',
    repeat: () => 'entitlements { balance }',
  },
  'Grant.balance': { within: GRANTS, repeat: () => 'balance' },
  'Grant.entitlement': {
    within: GRANTS,
    repeat: () => 'entitlement { burnDown(last: 1) { nodes { usage burns { usage } } } }',
  },
  'Entitlement.burnDown': {
    within: GRANTED,
    repeat: (index) =>
      `burnDown(from: ${at(HISTORY_START + index)}, last: 100) { nodes { burns { usage } } }`,
  },
  'Entitlement.balanceHistory': {
    within: GRANTED,
    repeat: (index) =>
      `balanceHistory(from: ${at(HISTORY_START + index)}, windowSize: "PT31S", last: 1) { nodes { usage } }`,
  },

  'Query.meterQuery': {
    repeat: (index) =>
      `meterQuery(meterSlug: "tokens", groupBy: "customer", filters: { dimension: "model", like: "%m%" }, windowSize: HOUR, from: ${at(HISTORY_START + index)}) { total }`,
  },
  'Customer.usage': {
    within: 'customer(key: "granted") { * }',
    repeat: (index) =>
      `usage(featureKey: "tokens", windowSize: DAY, timeZone: "Europe/Berlin", from: ${at(START - 9000 * DAY + index)}) { rows { value } }`,
  },

  'BillingSubscription.terms': {
    within: 'customer(key: "rated") { subscriptions(first: 1) { nodes { * } } }',
    repeat: () => 'terms { phases { items { rateCard { price { tiers { unitPrice { amount } } } } } } }',
  },
  'BillingSubscription.nextPaymentAmount': { within: SEATED, repeat: () => 'nextPaymentAmount { amount }' },
  'BillingSubscription.coupon': { within: SEATED, repeat: () => 'coupon { endsAt }' },
  'Query.subscriptionQuantityPreview': {
    repeat: (index, { seatedId }) =>
      `subscriptionQuantityPreview(input: { id: "${seatedId}", quantity: ${index + 1} }) { invoice ${TOTAL} }`,
  },
  'Query.subscriptionChangePreview': {
    repeat: (index, { subscriptionId }) =>
      `subscriptionChangePreview(input: { id: "${subscriptionId}", planKey: "p${index}", timing: IMMEDIATE }) { invoice ${TOTAL} }`,
  },
  'Query.subscriptionAddonPreview': {
    repeat: (index, { subscriptionId }) =>
      `subscriptionAddonPreview(input: { id: "${subscriptionId}", addonKey: "a0", quantity: ${index + 1}, timing: NEXT_BILLING_CYCLE }) { invoice ${TOTAL} }`,
  },
  'Query.subscriptionSummary': { repeat: () => 'subscriptionSummary { unpricedCount }' },

  'Customer.upcomingInvoice': {
    within: RATED,
    repeat: (index) => `upcomingInvoice(currency: ${usd(index)}) ${TOTAL}`,
  },
  'Customer.gatheringInvoices': { within: RATED, repeat: () => `gatheringInvoices ${TOTAL}` },
  'Query.invoice': {
    repeat: (index) => `invoice(id: "${index % 2 ? 'gathering' : 'upcoming'}:USD:rated") ${TOTAL}`,
  },
  'Query.invoiceSimulation': {
    repeat: (index) =>
      `invoiceSimulation(input: { customerKey: "rated", currency: ${usd(index)}, lines: $large }) ${TOTAL}`,
    large: ['[InvoiceLineInput!]!', TIERED_LINES],
  },
  'Invoice.lines': {
    within: UPCOMING,
    repeat: (index) => `lines(first: ${100 - (index % 100)}) { nodes { details { name } } }`,
  },
  'InvoiceLine.taxDetails': {
    within: 'customer(key: "rated") { upcomingInvoice { lines(first: 100) { nodes { * } } } }',
    repeat: () => 'taxDetails { name }',
  },
  'Query.billingProfile': { repeat: (index) => `billingProfile(key: "b${index % 100}") { key }` },
  'Query.billingProfiles': { repeat: () => 'billingProfiles { key }' },
  'Invoice.taxNotes': { within: UPCOMING, repeat: () => 'taxNotes' },
  'Invoice.taxes': { within: UPCOMING, repeat: () => 'taxes { name }' },
  'Invoice.creditCarried': { within: UPCOMING, repeat: () => 'creditCarried { amount }' },
};

/** Requests that compute nothing, and are heavy only by what they ask to be read or written out. */
export const LARGEST_ANSWERS: Record<string, Heaviest> = {
  'Lists inside lists': {
    within: 'plan(key: "largest") { phases { rateCards { price { tiers { * } } } } }',
    repeat: () => 'upToAmount',
  },
  'A long alias': {
    within: `plan(key: "largest") { phases { rateCards { ${'x'.repeat(500_000)}: key } } * }`,
    repeat: () => 'key',
  },
  'Pages of a large row': {
    within: 'customer(key: "invoiced") { * }',
    repeat: (index) => `invoices(first: 1, issuedFrom: ${at(index)}) { nodes { id } }`,
  },
  Introspection: { within: '__schema { types { fields { * } } }', repeat: () => 'description' },
};

const limits = new Settings({}).read(limitSettings);
const schema = buildSchema(readFileSync('schema/api.graphql', 'utf8'));

function isAdmitted(query: string): boolean {
  try {
    const document = parseBounded(query, limits);
    checkCost(
      { schema, document, operation: getOperationAST(document) as OperationDefinitionNode, variables: {} },
      limits,
    );
    return true;
  } catch (error) {
    if (error instanceof GraphQLError) return false;
    throw error;
  }
}

/** With as many repeats as the limits admit, to within 2%. It is right if it is answered, or refused for its work. */
export function heaviestCall(
  heaviest: Heaviest,
  seeded: Seeded,
  mostRepeats: number = limits.queryTokens / 3,
): Call {
  const { within = '*', large } = heaviest;
  const queryOf = (count: number): string => {
    const repeats = times(count, (index) => `r${index}: ${heaviest.repeat(index, seeded)}`).join(' ');
    return `query ${large ? `($large: ${large[0]})` : ''} { ${within.replace('*', () => repeats)} }`;
  };
  let [fits, tooMany] = [1, Math.floor(mostRepeats) + 1];
  while (tooMany - fits > Math.max(1, fits / 50)) {
    const count = Math.round(Math.sqrt(fits * tooMany) + 0.25);
    if (isAdmitted(queryOf(count))) fits = count;
    else tooMany = count;
  }
  return {
    ...asAdmin(queryOf(fits), { large: large?.[1] }),
    isRight: (status, body) => status === 200 && (body.startsWith('{"data":{') || isRefusal(body)),
  };
}

function isRefusal(body: string): boolean {
  const { errors = [] } = JSON.parse(body) as { errors?: { extensions: { limit?: string } }[] };
  return (
    errors.length > 0 &&
    errors.every(({ extensions }) => /_(REQUEST_WORK|USAGE_QUERY_ROWS)$/.test(extensions.limit ?? ''))
  );
}
