import { json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCustomers = defineMigration(400, 'customers', async (schema) => {
  await schema.createTable(
    'customers',
    {
      key: key(),
      name: nullable(text()),
      email: nullable(text()),
      search: text(),
      profile: nullable(json()),
    },
    { primary: ['key'] },
  );
});
