import { API_KEY, startFakeApi } from '../support/providers.js';
import { isPublishedQuery, published } from './published.js';

const PAGE = 2;

/** The type of each list's objects in the SDKs. */
const TYPES = {
  customers: 'Customer',
  products: 'Product',
  subscriptions: 'Subscription',
  orders: 'Order',
  refunds: 'Refund',
  disputes: 'Dispute',
  'benefit-grants': 'BenefitGrant',
  checkouts: 'Checkout',
};

/**
 * A stand-in for Polar or Spaire. It numbers its pages from 1, gives short ones, and redirects a list that lacks its
 * final slash. It refuses a query that the SDK would, and every object that it gives has passed the SDK's schema.
 */
export function startPolarApi(name, lists, stateOf) {
  return startFakeApi(name, ({ method, path, query, headers }) => {
    if (headers.authorization !== `Bearer ${API_KEY}`)
      return { status: 401, body: { error: 'invalid_token' } };
    const [, list, id, part] = path.split('/');
    if (!TYPES[list]) return undefined;
    if (method !== 'GET') return { status: 405 };
    if (id === undefined) return { status: 307, headers: { location: `${path}/` } };
    const all = lists[list] ?? [];
    if (id !== '') {
      const object = all.find((candidate) => candidate.id === id);
      if (!object) return { status: 404, body: { error: 'ResourceNotFound', detail: 'Not found' } };
      return {
        body:
          part === 'state'
            ? published(name, 'CustomerState', stateOf(object))
            : published(name, TYPES[list], object),
      };
    }

    const { page = 1, limit = 10, ...filters } = query;
    if (!isPublishedQuery(name, list, query) || limit > 100 || page < 1)
      return { status: 422, body: { detail: [] } };
    const found = all.filter((object) =>
      Object.entries(filters).every(([field, value]) => object[field] === value),
    );
    const items = found
      .slice((page - 1) * PAGE, page * PAGE)
      .map((item) => published(name, TYPES[list], item));
    const pagination = { total_count: found.length, max_page: Math.ceil(found.length / PAGE) };
    return { body: { items, pagination: published(name, 'Pagination', pagination) } };
  });
}
