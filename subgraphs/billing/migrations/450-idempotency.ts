import { json, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createIdempotencyKeys = defineMigration(450, 'idempotency-keys', (schema) =>
  schema.createTable(
    'idempotency_keys',
    { id: word(), request: word(), outcome: json() },
    { primary: ['id'] },
  ),
);
