import { key, nullable } from '../../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../../platform/database/table.js';
import { byCustomer } from '../../../customers/locks.js';

export const stripeCustomers = defineTable(
  'stripe_customers',
  { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
  { primary: ['customerKey'] }, byCustomer);

export type StripeCustomerRow = RowOf<typeof stripeCustomers>;
