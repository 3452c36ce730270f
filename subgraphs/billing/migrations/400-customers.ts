import { json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCustomers = defineMigration(400, 'customers', async (schema) => {
  await schema.createTable(
    'customers',
    {
      key: key(),
      name: nullable(text()),
      email: nullable(text()),
      address: nullable(json()),
      taxId: nullable(json()),
      search: text(),
      profile: nullable(json()),
    },
    { primary: ['key'] },
  );
  await schema.createTable(
    'subject_keys',
    { subject: key(), customerKey: key() },
    { primary: ['subject'], indexes: [['customerKey']] },
  );
  await schema.createTable('erased_customers', { key: key() }, { primary: ['key'] });
});
