import { json, key, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createUnmatchedSubscriptions = defineMigration(631, 'unmatched-subscriptions', (schema) =>
  schema.createTable(
    'unmatched_subscriptions',
    { id: key(), provider: word(), externalIds: json() },
    { primary: ['id'], indexes: [['provider', 'id']] },
  ),
);
