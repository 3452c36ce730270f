import { json, key, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createRebuild = defineMigration(510, 'rebuild', async (schema) => {
  await schema.createTable(
    'rebuild_leads',
    { runId: word(), kind: word(), id: key(), provider: word(), copies: json() },
    { primary: ['runId', 'kind', 'id'] },
  );
});
