import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const list = (data) => ({ object: 'list', data, has_more: false });
const failure = (status, message, code) => Object.assign(new Error(message), { status, code });

/** Stripe's form encoding, as deep as these requests go. */
function decode(form) {
  const params = {};
  for (const [name, value] of new URLSearchParams(form)) {
    const [, outer, inner] = /^(\w+)(?:\[(\w+)\])?/.exec(name);
    params[outer] = inner ? { ...params[outer], [inner]: value } : value;
  }
  return params;
}

/** A local stand-in for the part of Stripe's API that the app uses. Its tax is 10%, for customers with a country. */
export async function startStripe() {
  const objects = new Map();
  const replies = new Map();
  const faults = [];
  const requests = [];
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
  const linesOf = (invoice) =>
    all('invoiceitem', { invoice: invoice.id }).map(
      ({ id, amount, tax_behavior, tax_code, metadata, description }) => {
        const isTaxed = invoice.automatic_tax.enabled && tax_code !== 'txcd_00000000';
        const taxes = isTaxed
          ? [{ amount: Math.round(amount / (tax_behavior === 'inclusive' ? 11 : 10)), tax_behavior }]
          : [];
        return {
          id: `il_${id}`,
          amount: Number(amount),
          description,
          metadata,
          taxes,
          parent: { invoice_item_details: { invoice_item: id } },
        };
      },
    );
  const view = (invoice) => {
    const lines = linesOf(invoice);
    const added = lines
      .flatMap(({ taxes }) => taxes)
      .filter(({ tax_behavior }) => tax_behavior === 'exclusive');
    return {
      ...invoice,
      lines: list(lines),
      total: [...lines, ...added].reduce((total, { amount }) => total + amount, 0),
    };
  };
  const move =
    (status, ...from) =>
    (params, id) =>
      view(Object.assign(get(id, ...from), { status, ...params }));
  const remove = (_, id) => ({ id, deleted: objects.delete(id) });

  const routes = {
    'POST customers': (params) => create('cus', 'customer', { invoice_settings: {}, ...params }),
    'POST customers/:': (params, id) => Object.assign(get(id), params),
    'GET customers/:': (_, id) => get(id),
    'GET customers/:/payment_methods': () => list([{ id: 'pm_newest' }]),
    'POST invoices': (params) =>
      view(
        create('in', 'invoice', { status: 'draft', automatic_tax: {}, created: 1_772_323_200, ...params }),
      ),
    'GET invoices': ({ customer, status }) => list(all('invoice', { customer, status }).map(view)),
    'GET invoices/:': (_, id) => view(get(id)),
    'GET invoices/:/lines': (_, id) => list(linesOf(get(id))),
    'POST invoices/:': ({ automatic_tax, ...params }, id) => {
      const invoice = get(id, 'draft');
      const enabled = automatic_tax?.enabled === 'true';
      if (enabled && !get(invoice.customer).address?.country)
        throw failure(400, 'No location.', 'customer_tax_location_invalid');
      return view(
        Object.assign(invoice, params, automatic_tax && { automatic_tax: { enabled, status: 'complete' } }),
      );
    },
    'DELETE invoices/:': remove,
    'POST invoices/:/finalize': (params, id) =>
      move('open', 'draft')({ ...params, hosted_invoice_url: `https://pay.test/${id}` }, id),
    'POST invoices/:/pay': move('paid', 'open', 'uncollectible'),
    'POST invoices/:/void': move('void', 'open', 'uncollectible'),
    'POST invoices/:/mark_uncollectible': move('uncollectible', 'open'),
    'POST invoiceitems': (params) => get(params.invoice, 'draft') && create('ii', 'invoiceitem', params),
    'DELETE invoiceitems/:': remove,
    'GET credit_notes': ({ invoice }) => list(all('credit_note', { invoice })),
    'POST credit_notes': (params) => create('cn', 'credit_note', { status: 'issued', ...params }),
    'POST credit_notes/:/void': (_, id) => Object.assign(get(id), { status: 'void' }),
    'POST checkout/sessions': (params) =>
      create('cs', 'checkout', { url: 'https://checkout.test/1', expires_at: 1_800_000_000, ...params }),
    'POST billing_portal/sessions': (params) =>
      create('bps', 'portal', { url: 'https://portal.test/1', ...params }),
  };

  function answer(route, id, form, key) {
    const earlier = replies.get(key);
    if (earlier && earlier.request !== route + form)
      throw failure(400, 'This key was used with other parameters.');
    const body = earlier?.body ?? JSON.stringify(routes[route](decode(form), id));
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
      if (typeof fault === 'number') throw failure(fault, `Failed with ${fault}.`);
      const body = answer(route, id, form, key);
      if (typeof fault === 'function') await fault();
      if (fault === 'lose reply') request.socket.destroy();
      else if (fault !== 'hang') response.end(body);
    } catch ({ status = 500, message, code }) {
      response
        .writeHead(status)
        .end(JSON.stringify({ error: { type: 'invalid_request_error', message, code } }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    requests,
    all,
    invoice: (id) => view(get(id)),
    forgetKeys: () => replies.clear(),
    /** The route's next requests each meet one fault: a status, or after succeeding 'hang', 'lose reply' or a function to wait for. */
    spoil: (route, ...kinds) => faults.push(...kinds.map((fault) => ({ route, fault }))),
    unusedFaults: () => faults,
    stop: () => server.close().closeAllConnections(),
  };
}
