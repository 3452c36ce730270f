import type { JsonObject } from '../../platform/json.js';
import { DAY, SECOND } from '../../platform/time/duration.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';
import {
  polarCustomer,
  polarEvent,
  polarListedSubscription,
  polarOrderedProduct,
  polarPrice,
  polarProduct,
  polarSubscription,
} from './polar-payloads.js';
import {
  stripeCustomer,
  stripeEvent,
  stripeInvoice,
  stripeItem,
  stripeList,
  type StripeObject,
  stripeParent,
  stripePrice,
  stripeProduct,
  stripeSubscription,
} from './stripe-payloads.js';

/** A company on the Scale plan, a buyer whom no customer key names, and one event that can't be read. */
export function stripeHistory(now: Instant): JsonObject[] {
  const ago = (days: number): number => Math.floor((now - days * DAY) / SECOND);
  const amount = 19_900;
  const product = stripeProduct('prod_scale', { name: 'Scale', created: ago(60) });
  const price = stripePrice('price_scale_monthly', { product: product.id, unit_amount: amount });
  const customer = stripeCustomer('cus_meridian', ago(21), {
    name: 'Meridian Freight',
    email: 'accounts@meridian.example',
    metadata: { customer_key: 'meridian' },
  });
  const unlinked = stripeCustomer('cus_quarry', ago(2), {
    name: 'Quarry Lane Books',
    email: 'shop@quarrylane.example',
  });
  const item = stripeItem('si_meridian', price, {
    current_period_start: ago(21),
    current_period_end: ago(-9),
  });
  const subscription = stripeSubscription('sub_meridian', ago(21), {
    customer: customer.id,
    items: stripeList(item),
  });
  const invoice = stripeInvoice('in_meridian', ago(21), amount, {
    number: 'MF-0001',
    customer: customer.id,
    parent: stripeParent(subscription.id),
    lines: stripeList({ id: 'il_meridian', description: 'Scale', amount, quantity: 1 }),
    status_transitions: { finalized_at: ago(21), paid_at: ago(21) },
  });
  const withoutStatus = { object: 'subscription', id: 'sub_quarry', customer: unlinked.id, created: ago(2) };
  const event = (type: string, object: StripeObject): JsonObject =>
    stripeEvent(`evt_${object.id}`, type, object, Number(object.created));

  return [
    event('product.created', product),
    event('customer.created', customer),
    event('customer.subscription.created', subscription),
    event('invoice.paid', invoice),
    event('customer.created', unlinked),
    event('customer.subscription.created', withoutStatus),
  ];
}

/** A company that pays for the Team plan in euros. */
export function polarHistory(now: Instant): JsonObject[] {
  const [began, renews] = [formatInstant(now - 16 * DAY), formatInstant(now + 14 * DAY)];
  const [amount, currency, product_id] = [4500, 'eur', 'prod_team'];
  const prices = [
    polarPrice('price_team', began, {
      product_id,
      amount_type: 'fixed',
      price_currency: currency,
      price_amount: amount,
    }),
  ];
  const subscription = polarSubscription(
    polarListedSubscription('sub_tulip', began, { amount, currency, product_id, current_period_end: renews }),
    polarCustomer('cus_tulip', began, {
      external_id: 'tulip',
      name: 'Tulip Legal',
      email: 'office@tulip.example',
    }),
    { prices, product: polarProduct(polarOrderedProduct(product_id, began, { name: 'Team' }), { prices }) },
  );
  return [polarEvent('subscription.active', subscription)];
}
