import { instant, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createDueRebuilds = defineMigration(641, 'due-rebuilds', async (schema) => {
  await schema.createTable('due_rebuilds', { storedBy: word(), since: instant() }, { primary: ['storedBy'] });
  // An interrupted run may have left its row.
  await schema.query('DELETE FROM due_rebuilds');
  await schema.query(
    `INSERT INTO due_rebuilds ("storedBy", since) SELECT '0.1.0', ${Date.now()} FROM deliveries LIMIT 1`,
  );
});
