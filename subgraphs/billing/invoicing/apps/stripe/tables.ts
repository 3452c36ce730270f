import { key, nullable } from '../../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../../platform/database/table.js';
import { byCustomer } from '../../../customers/locks.js';

export const stripeCustomers = defineTable(
  'stripe_customers',
  { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
  { primary: ['customerKey'] },
  byCustomer,
);

export type StripeCustomerRow = RowOf<typeof stripeCustomers>;

/** Links to customers that the API key could not find. They are found again if it was only the wrong key. */
export const formerStripeCustomers = defineTable(
  'former_stripe_customers',
  { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
  { primary: ['customerKey', 'stripeCustomerId'] },
  byCustomer,
);
