import { json, key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createPackPurchases = defineMigration(721, 'pack-purchases', (schema) =>
  schema.createTable('pack_purchases', { id: key(), customerKey: key(), packs: json() }, { primary: ['id'] }),
);
