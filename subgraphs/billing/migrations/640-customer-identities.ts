import { key, nullable, text } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCustomerIdentities = defineMigration(640, 'customer-identities', (schema) =>
  schema.createTable(
    'customer_identities',
    { key: key(), name: nullable(text()), email: nullable(text()) },
    { primary: ['key'] },
  ),
);
