import { key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createLookupKeys = defineMigration(620, 'lookup-keys', async (schema) => {
  await schema.createTable(
    'price_lookup_keys',
    { priceId: key(), lookupKey: key() },
    { primary: ['priceId', 'lookupKey'] },
  );
});
