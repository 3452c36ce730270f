import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { asStripe, paramsOf, SchemaError } from '../stripe/schema.js';

const list = (data) => ({ object: 'list', data, has_more: false });
const failure = (status, message, code, param) => Object.assign(new Error(message), { status, code, param });

/** The types of each route's parameters and of its reply. */
const TYPES = {
  'POST customers': ['CustomerCreateParams', 'Customer'],
  'POST customers/:': ['CustomerUpdateParams', 'Customer'],
  'GET customers/:': ['CustomerRetrieveParams', 'Customer'],
  'GET customers/:/payment_methods': ['CustomerListPaymentMethodsParams', 'PaymentMethod'],
  'GET customers/:/tax_ids': ['CustomerListTaxIdsParams', 'TaxId'],
  'POST customers/:/tax_ids': ['CustomerCreateTaxIdParams', 'TaxId'],
  'POST invoices': ['InvoiceCreateParams', 'Invoice'],
  'GET invoices': ['InvoiceListParams', 'Invoice'],
  'GET invoices/:': ['InvoiceRetrieveParams', 'Invoice'],
  'GET invoices/:/lines': ['InvoiceListLineItemsParams', 'InvoiceLineItem'],
  'POST invoices/:': ['InvoiceUpdateParams', 'Invoice'],
  'DELETE invoices/:': ['InvoiceDeleteParams', 'DeletedInvoice'],
  'POST invoices/:/finalize': ['InvoiceFinalizeInvoiceParams', 'Invoice'],
  'POST invoices/:/pay': ['InvoicePayParams', 'Invoice'],
  'POST invoices/:/void': ['InvoiceVoidInvoiceParams', 'Invoice'],
  'POST invoices/:/mark_uncollectible': ['InvoiceMarkUncollectibleParams', 'Invoice'],
  'POST invoiceitems': ['InvoiceItemCreateParams', 'InvoiceItem'],
  'DELETE invoiceitems/:': ['InvoiceItemDeleteParams', 'DeletedInvoiceItem'],
  'GET credit_notes': ['CreditNoteListParams', 'CreditNote'],
  'POST credit_notes': ['CreditNoteCreateParams', 'CreditNote'],
  'POST credit_notes/:/void': ['CreditNoteVoidCreditNoteParams', 'CreditNote'],
  'POST checkout/sessions': ['Checkout.SessionCreateParams', 'Checkout.Session'],
  'POST billing_portal/sessions': ['BillingPortal.SessionCreateParams', 'BillingPortal.Session'],
};

/** What the stand-in keeps of a request, but Stripe does not show on the object. */
const WRITE_ONLY = [
  'days_until_due',
  'pending_invoice_items_behavior',
  'paid_out_of_band',
  'payment_method',
  'tax_behavior',
  'tax_code',
  'refund_amount',
  'customer_update',
];

function reply(typeName, body) {
  if (body.object === 'list')
    return { ...body, url: '', data: body.data.map((each) => reply(typeName, each)) };
  const shown = Object.entries(body).filter(([name]) => !WRITE_ONLY.includes(name));
  return asStripe(
    body.deleted && typeName === 'Customer' ? 'DeletedCustomer' : typeName,
    Object.fromEntries(shown),
  );
}

const MINIMUM_CHARGE = 50;
const MAX_ITEMS = 250;

/**
 * A local stand-in for the part of Stripe's API that the app uses. Stripe Tax is on by default, and is 10% for
 * customers with a country and no tax id. `moreRoutes` is given the store, and adds routes whose types are in `moreTypes`.
 */
export async function startStripe(moreTypes = {}, moreRoutes = () => ({})) {
  // The types take a moment to load, which no request should wait for.
  asStripe('Invoice', {});
  const objects = new Map();
  const replies = new Map();
  const faults = [];
  const requests = [];
  const violations = [];
  let count = 0;
  const all = (kind, where = {}) =>
    [...objects.values()].filter(
      (one) =>
        one.object === kind &&
        Object.entries(where).every(([name, value]) => value === undefined || one[name] === value),
    );
  const create = (prefix, object, fields) => {
    const id = `${prefix}_${++count}`;
    return objects.set(id, { id, object, ...fields }).get(id);
  };
  const get = (id, ...statuses) => {
    const found = objects.get(id);
    if (!found) throw failure(404, `No such object: ${id}`, 'resource_missing');
    if (statuses.length > 0 && !statuses.includes(found.status))
      throw failure(400, `${id} is ${found.status}.`);
    return found;
  };
  const customerOf = (id) => {
    if (!objects.has(id) || get(id).deleted)
      throw failure(400, `No such customer: ${id}`, 'resource_missing', 'customer');
    return get(id);
  };
  const linesOf = (invoice) =>
    all('invoiceitem', { invoice: invoice.id }).map(
      ({ id, amount, tax_behavior, tax_code, metadata, description }) => {
        const isTaxed =
          invoice.automatic_tax.enabled &&
          tax_code !== 'txcd_00000000' &&
          all('tax_id', { customer: invoice.customer }).length === 0;
        const taxes = isTaxed
          ? [{ amount: Math.round(amount / (tax_behavior === 'inclusive' ? 11 : 10)), tax_behavior }]
          : [];
        return {
          id: `il_${id}`,
          amount,
          description,
          metadata,
          taxes,
          parent: { type: 'invoice_item_details', invoice_item_details: { invoice_item: id } },
        };
      },
    );
  const view = (invoice) => {
    const lines = linesOf(invoice);
    const added = lines
      .flatMap(({ taxes }) => taxes)
      .filter(({ tax_behavior }) => tax_behavior === 'exclusive');
    const total = [...lines, ...added].reduce((sum, { amount }) => sum + amount, 0);
    return { amount_due: total, ...invoice, lines: list(lines), total };
  };
  function finalize(params, id) {
    const customer = customerOf(get(id, 'draft').customer);
    const { balance: starting_balance = 0 } = customer;
    const due = view(get(id)).total + starting_balance;
    const isCharged = due >= MINIMUM_CHARGE;
    customer.balance = isCharged ? 0 : due;
    const balances = { starting_balance, ending_balance: customer.balance, amount_due: isCharged ? due : 0 };
    return move(isCharged ? 'open' : 'paid')(
      { ...params, ...balances, hosted_invoice_url: `https://pay.test/${id}` },
      id,
    );
  }
  const move =
    (status, ...from) =>
    (params, id) =>
      view(Object.assign(get(id, ...from), { status, ...params }));
  const remove = (_, id) => ({ id, deleted: objects.delete(id) });

  const routes = {
    'POST customers': (params) => create('cus', 'customer', { invoice_settings: {}, ...params }),
    'POST customers/:': (params, id) =>
      Object.assign(customerOf(id), params, { metadata: { ...get(id).metadata, ...params.metadata } }),
    'GET customers/:': (_, id) => get(id),
    'GET customers/:/payment_methods': () => list([{ id: stripe.newestCard }]),
    'GET customers/:/tax_ids': (_, customer) => list(all('tax_id', { customer })),
    'POST customers/:/tax_ids': (params, customer) => create('txi', 'tax_id', { ...params, customer }),
    'POST invoices': (params) => {
      const defaults = { status: 'draft', automatic_tax: { enabled: true }, created: 1_772_323_200 };
      return (
        customerOf(params.customer) &&
        view(create('in', 'invoice', { ...defaults, ...params, discounts: [] }))
      );
    },
    'GET invoices': ({ customer, status }) => list(all('invoice', { customer, status }).map(view)),
    'GET invoices/:': (_, id) => view(get(id)),
    'GET invoices/:/lines': (_, id) => list(linesOf(get(id))),
    'POST invoices/:': ({ automatic_tax, ...params }, id) => {
      const invoice = get(id, 'draft');
      const enabled = automatic_tax?.enabled;
      if (enabled && !get(invoice.customer).address?.country)
        throw failure(400, 'No location.', 'customer_tax_location_invalid');
      return view(
        Object.assign(invoice, params, automatic_tax && { automatic_tax: { enabled, status: 'complete' } }),
      );
    },
    'DELETE invoices/:': remove,
    'POST invoices/:/finalize': finalize,
    'POST invoices/:/pay': move('paid', 'open', 'uncollectible'),
    'POST invoices/:/void': move('void', 'open', 'uncollectible'),
    'POST invoices/:/mark_uncollectible': move('uncollectible', 'open'),
    'POST invoiceitems': (params) => {
      if (all('invoiceitem', { invoice: get(params.invoice, 'draft').id }).length >= MAX_ITEMS)
        throw failure(400, 'Too many items.');
      return create('ii', 'invoiceitem', params);
    },
    'DELETE invoiceitems/:': remove,
    'GET credit_notes': ({ invoice }) => list(all('credit_note', { invoice })),
    'POST credit_notes': (params) => create('cn', 'credit_note', { status: 'issued', ...params }),
    'POST credit_notes/:/void': (_, id) => Object.assign(get(id), { status: 'void' }),
    'POST checkout/sessions': (params) =>
      customerOf(params.customer) &&
      create('cs', 'checkout.session', {
        url: 'https://checkout.test/1',
        expires_at: 1_800_000_000,
        ...params,
      }),
    'POST billing_portal/sessions': (params) =>
      customerOf(params.customer) &&
      create('bps', 'billing_portal.session', { url: 'https://portal.test/1', ...params }),
    ...moreRoutes({ create, get, all, failure, customerOf }),
  };

  function answer(route, id, form, key) {
    const earlier = replies.get(key);
    if (earlier && earlier.request !== route + form)
      throw failure(400, 'This key was used with other parameters.');
    if (earlier?.body === null) throw failure(500, 'The saved failure of this key.');
    const [paramsType, replyType] = TYPES[route] ?? moreTypes[route];
    const params = paramsOf(paramsType, new URLSearchParams(form));
    const body = earlier?.body ?? JSON.stringify(reply(replyType, routes[route](params, id)));
    if (key) replies.set(key, { request: route + form, body });
    return body;
  }

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://stripe');
    const [id] = /[a-z]+_\d+/.exec(url.pathname) ?? [];
    const route = `${request.method} ${url.pathname.slice('/v1/'.length).replace(id, ':')}`;
    const form = (await text(request)) || url.search;
    const key = request.headers['idempotency-key'];
    requests.push({ route, key, authorization: request.headers.authorization });
    const due = faults.findIndex((entry) => entry.route === route);
    const fault = due < 0 ? undefined : faults.splice(due, 1)[0].fault;
    try {
      if (fault === 500 && key && !replies.has(key)) replies.set(key, { request: route + form, body: null });
      if (typeof fault === 'number') throw failure(fault, `Failed with ${fault}.`);
      const body = answer(route, id, form, key);
      if (typeof fault === 'function') await fault();
      if (fault === 'lose reply') request.socket.destroy();
      else if (fault !== 'hang') response.end(body);
    } catch (error) {
      const { status = error instanceof SchemaError ? 400 : 500, message, code, param } = error;
      if (!error.status) violations.push(`${route}: ${message}`);
      response
        .writeHead(status, status === 429 ? { 'retry-after': '0' } : {})
        .end(JSON.stringify({ error: { type: 'invalid_request_error', message, code, param } }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const stripe = {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    requests,
    /** The requests and replies that broke Stripe's types. */
    violations,
    all,
    newestCard: 'pm_newest',
    /** A test may delete one, or put it out of the key's reach. */
    objects,
    invoice: (id) => view(get(id)),
    /** As Stripe would send it. */
    shown: reply,
    forgetKeys: () => replies.clear(),
    /** The route's next requests each meet one fault: a status, or after succeeding 'hang', 'lose reply' or a function to wait for. */
    spoil: (route, ...kinds) => faults.push(...kinds.map((fault) => ({ route, fault }))),
    unusedFaults: () => faults,
    stop: () => server.close().closeAllConnections(),
  };
  return stripe;
}
