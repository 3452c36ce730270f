import { API_KEY, startFakeApi } from '../support/providers.js';
import { asStripe, checkExpansion, paramsOf, SchemaError } from './schema.js';

const PAGE = 3;

/** The type of each list's objects, and the type of its query where that is not named after them. */
const LISTS = {
  customers: ['Customer'],
  products: ['Product'],
  prices: ['Price'],
  subscriptions: ['Subscription'],
  invoices: ['Invoice'],
  'invoices/:/lines': ['InvoiceLineItem', 'InvoiceListLineItemsParams'],
  invoice_payments: ['InvoicePayment'],
  charges: ['Charge'],
  disputes: ['Dispute'],
  refunds: ['Refund'],
  credit_notes: ['CreditNote'],
  'credit_notes/:/lines': ['CreditNoteLineItem', 'CreditNoteListLineItemsParams'],
  'checkout/sessions': ['Checkout.Session'],
  'checkout/sessions/:/line_items': ['LineItem', 'Checkout.SessionListLineItemsParams'],
  'test_helpers/test_clocks': ['TestHelpers.TestClock'],
};

/** Fields that are there only when they are asked for. */
const INCLUDED = ['tax_ids', 'tiers', 'payments', 'line_items'];

const refusal = (status, message) => ({ status, body: { error: { message } } });

function reply(typeName, object, expand) {
  if (object.deleted) return asStripe(`Deleted${typeName}`, object);
  const hidden = INCLUDED.filter((name) => !expand.includes(name) && !expand.includes(`data.${name}`));
  return asStripe(typeName, { ...object, ...Object.fromEntries(hidden.map((name) => [name, undefined])) });
}

function answer(lists, path, query) {
  const [, parent, id] = /^(.*)\/([^/]+)$/.exec(path) ?? [];
  const name = [path, path.replace(/\/[^/]+(?=\/line)/, '/:')].find((candidate) => candidate in LISTS);
  if (!name && !(parent in LISTS)) return undefined;
  const [typeName, listParams = `${typeName}ListParams`] = LISTS[name ?? parent];
  const { expand = [], ...params } = paramsOf(
    name ? listParams : `${typeName}RetrieveParams`,
    Object.entries(query),
  );
  for (const expansion of expand) checkExpansion(typeName, expansion);
  if (!name) {
    const found = lists[parent].find((object) => object.id === id);
    return found && { body: reply(typeName, found, expand) };
  }

  const isShown = (object) =>
    !object.deleted &&
    (object.test_clock ?? undefined) === params.test_clock &&
    (name !== 'subscriptions' || params.status === 'all' || object.status !== 'canceled') &&
    (name !== 'prices' || object.active === (params.active !== false));
  const all = (lists[path] ?? []).filter(isShown);
  const start = all.findIndex((object) => object.id === params.starting_after) + 1;
  if (params.limit > 100 || (params.starting_after && start === 0)) return refusal(400, 'Invalid request');
  const data = all.slice(start, start + PAGE).map((object) => reply(typeName, object, expand));
  return { body: { object: 'list', url: `/v1/${path}`, data, has_more: start + PAGE < all.length } };
}

/** A stand-in for what sync reads. It holds lists by their paths, which a test may change, and gives short pages. */
export async function fakeStripe(given, key = API_KEY) {
  const lists = { ...Object.fromEntries(Object.keys(LISTS).map((name) => [name, []])), ...given };
  const api = await startFakeApi('stripe', ({ path, query, headers }) => {
    if (headers.authorization !== `Bearer ${key}`)
      return refusal(401, `Invalid API Key provided: ${headers.authorization}`);
    try {
      return answer(lists, path.slice(1), query);
    } catch (error) {
      if (error instanceof SchemaError) return refusal(400, error.message);
      throw error;
    }
  });
  return Object.assign(api, { lists, settings: { ...api.settings, STRIPE_API_KEY: key } });
}
