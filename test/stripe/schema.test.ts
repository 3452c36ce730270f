import { expect, test } from 'vitest';
import { stripeEvent, subscription } from './payloads.js';
import { checkExpansion, paramsOf } from './schema.js';

const updated = (fields) => stripeEvent('customer.subscription.updated', subscription('sub_1', fields));

test.each([
  ['an unknown field', () => updated({ current_period_end: 1 }), 'current_period_end is not a field'],
  ['a wrong type', () => updated({ created: 'now' }), "created can't be"],
  ['an unknown status', () => updated({ status: 'hibernating' }), "status can't be"],
  ['an unknown event', () => stripeEvent('invoice.reimagined', {}), 'no type InvoiceReimaginedEvent'],
  ['an unknown parameter', () => paramsOf('InvoiceCreateParams', [['tax', '1']]), 'tax is not a field'],
  ['a missing parameter', () => paramsOf('CreditNoteCreateParams', []), 'invoice is required'],
  [
    'an unknown expansion',
    () => checkExpansion('Subscription', 'data.discounts.coupon'),
    "can't be expanded",
  ],
])("Stripe's types refuse %s", (_case, attempt, message) => expect(attempt).toThrow(message));
