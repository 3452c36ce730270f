import { API_KEY, startFakeApi } from '../support/providers.js';

// Stand-ins for the providers' APIs. Each holds lists that a test may change, and gives short pages.

const PAGE = 3;

const refusal = (status, message) => ({ status, body: { error: { message } } });

/** Splits a path into the name of one of `lists` and the rest. */
function route(lists, path) {
  const name = Object.keys(lists)
    .filter((candidate) => `${path}/`.startsWith(`/${candidate}/`))
    .sort((left, right) => right.length - left.length)[0];
  return name && { name, id: path.slice(name.length + 2) };
}

const found = (body) => body && { body };

/** The older API has no `/billing` prefix, and numbers its pages. */
export async function fakeAirwallex(lists, { isOlder = false } = {}) {
  const session = { token: null, logins: 0 };
  const api = await startFakeApi('airwallex', ({ method, path, query, headers }) => {
    if (path === '/authentication/login') {
      if (method !== 'POST' || headers['x-api-key'] !== API_KEY || headers['x-client-id'] !== 'client_1')
        return refusal(401, 'Invalid credentials');
      session.token = `token_${++session.logins}`;
      return { status: 201, body: { token: session.token, expires_at: '2099-01-01T00:00:00+0000' } };
    }
    if (headers.authorization !== `Bearer ${session.token}`) return refusal(401, 'Expired');
    if (path.startsWith('/billing/') === isOlder) return undefined;
    const { name, id } = route(lists, path.replace('/billing/', '/')) ?? {};
    if (!name) return undefined;
    if (id) return found(lists[name].find((object) => object.id === id));

    const all = lists[name].filter((object) => !query.invoice_id || object.invoice_id === query.invoice_id);
    const start = isOlder
      ? Number(query.page_num ?? 0) * PAGE
      : Number(query.page?.replace('after-', '') ?? 0);
    const [items, hasMore] = [all.slice(start, start + PAGE), start + PAGE < all.length];
    return {
      body: isOlder
        ? { items, has_more: hasMore }
        : { items, page_after: hasMore ? `after-${start + PAGE}` : undefined },
    };
  });
  api.settings.AIRWALLEX_CLIENT_ID = 'client_1';
  return Object.assign(api, { lists, session });
}
