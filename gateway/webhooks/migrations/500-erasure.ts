import { instant, integer, key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createErasure = defineMigration(500, 'erasure', async (schema) => {
  await schema.createTable(
    'mentions',
    { person: key(), deliveryId: integer() },
    { primary: ['person', 'deliveryId'] },
  );
  await schema.createTable(
    'erasures',
    { person: key(), deletedAt: instant(), through: instant() },
    { primary: ['person'] },
  );
});
