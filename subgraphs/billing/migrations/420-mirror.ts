import { json, key, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createMirror = defineMigration(420, 'billing-mirror', async (schema) => {
  await schema.createTable(
    'accounts',
    { id: key(), provider: word(), customerKey: key(), data: json() },
    { primary: ['id'], indexes: [['customerKey']] },
  );
  await schema.createTable(
    'mirrored_items',
    { id: key(), subscriptionId: key(), data: json() },
    { primary: ['id'], indexes: [['subscriptionId']] },
  );
});
