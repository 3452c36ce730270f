import {
  decimal,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createInvoicing = defineMigration(460, 'invoicing', async (schema) => {
  await schema.createTable('billing_profiles', { key: key(), settings: json() }, { primary: ['key'] });
  await schema.createTable(
    'billing_overrides',
    { customerKey: key(), profileKey: key(), workflow: json() },
    { primary: ['customerKey'], indexes: [['profileKey']] },
  );
  await schema.createTable(
    'pending_lines',
    {
      id: key(),
      customerKey: key(),
      currency: word(),
      invoiceAt: instant(),
      collectAt: instant(),
      line: json(),
    },
    { primary: ['id'], indexes: [['customerKey', 'id']] },
  );
  await schema.createTable(
    'credit_balances',
    { customerKey: key(), currency: word(), amount: decimal() },
    { primary: ['customerKey', 'currency'] },
  );
  await schema.createTable(
    'credit_entries',
    {
      customerKey: key(),
      position: integer(),
      currency: word(),
      amount: decimal(),
      balance: decimal(),
      reason: word(),
      invoiceId: nullable(key()),
      note: nullable(text()),
      createdAt: instant(),
    },
    { primary: ['customerKey', 'position'] },
  );
  await schema.createTable(
    'fee_credits',
    {
      feeInvoiceId: key(),
      invoiceId: key(),
      customerKey: key(),
      currency: word(),
      amount: decimal(),
      held: decimal(),
      rate: nullable(json()),
      reversalLineId: nullable(key()),
    },
    { primary: ['feeInvoiceId', 'invoiceId'], indexes: [['invoiceId'], ['customerKey']] },
  );
  await schema.createTable(
    'payment_app_calls',
    { invoiceId: key(), position: integer(), key: key(), call: json(), invoice: json() },
    { primary: ['invoiceId', 'position'] },
  );
  await schema.createTable(
    'invoice_links',
    { mirroredId: key(), invoiceId: key() },
    { primary: ['mirroredId'], indexes: [['invoiceId']] },
  );
  await schema.createTable(
    'stripe_customers',
    { customerKey: key(), stripeCustomerId: key(), paymentMethodId: nullable(key()) },
    { primary: ['customerKey'] },
  );
  await schema.createTable('pdf_link_secret', { id: integer(), secret: key() }, { primary: ['id'] });
});
