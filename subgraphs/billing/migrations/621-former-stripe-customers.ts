import { key, nullable } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createFormerStripeCustomers = defineMigration(621, 'former-stripe-customers', async (schema) => {
  await schema.createTable(
    'former_stripe_customers',
    { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
    { primary: ['customerKey', 'stripeCustomerId'] },
  );
});
