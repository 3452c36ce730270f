import { instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createPurchases = defineMigration(630, 'purchases', (schema) =>
  schema.createTable(
    'purchases',
    {
      id: key(),
      provider: word(),
      customerKey: key(),
      accountId: nullable(key()),
      createdAt: instant(),
      status: word(),
      invoiceId: nullable(key()),
      paymentId: nullable(key()),
      details: json(),
    },
    {
      primary: ['id'],
      indexes: [
        ['customerKey', 'createdAt', 'id'],
        ['createdAt', 'id'],
        ['accountId'],
        ['invoiceId'],
        ['paymentId'],
      ],
    },
  ),
);
