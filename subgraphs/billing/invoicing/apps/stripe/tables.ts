import { key, nullable } from '../../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../../platform/database/table.js';

export const stripeCustomers = defineTable(
  'stripe_customers',
  { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
  { primary: ['customerKey'] },
);

export type StripeCustomerRow = RowOf<typeof stripeCustomers>;
