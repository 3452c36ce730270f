import { instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createRecords = defineMigration(410, 'billing-records', async (schema) => {
  const record = {
    id: key(),
    provider: word(),
    customerKey: key(),
    accountId: nullable(key()),
    status: word(),
    createdAt: instant(),
  };
  const indexes = [['customerKey', 'createdAt', 'id'], ['createdAt', 'id'], ['accountId']] as const;

  await schema.createTable(
    'subscriptions',
    { ...record, terms: json(), standing: json() },
    { primary: ['id'], indexes },
  );
  await schema.createTable(
    'invoices',
    { ...record, subscriptionId: nullable(key()), number: nullable(key()), details: json() },
    { primary: ['id'], indexes: [...indexes, ['subscriptionId']] },
  );
  await schema.createTable(
    'payments',
    {
      ...record,
      subscriptionId: nullable(key()),
      invoiceId: nullable(key()),
      subscriptionItemId: nullable(key()),
      details: json(),
    },
    { primary: ['id'], indexes: [...indexes, ['subscriptionId'], ['invoiceId'], ['subscriptionItemId']] },
  );
});
