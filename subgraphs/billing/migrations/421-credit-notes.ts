import { instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCreditNotes = defineMigration(421, 'credit-notes', async (schema) => {
  await schema.createTable(
    'credit_notes',
    {
      id: key(),
      provider: word(),
      customerKey: key(),
      accountId: nullable(key()),
      createdAt: instant(),
      status: word(),
      subscriptionId: nullable(key()),
      invoiceId: nullable(key()),
      number: nullable(key()),
      details: json(),
    },
    {
      primary: ['id'],
      indexes: [
        ['customerKey', 'createdAt', 'id'],
        ['createdAt', 'id'],
        ['accountId'],
        ['subscriptionId'],
        ['invoiceId'],
      ],
    },
  );
});
