import { instant, key, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createItems = defineMigration(732, 'items', (schema) =>
  schema.createTable(
    'entitlement_items',
    { id: word(), customerKey: key(), featureKey: key(), itemKey: key(), allocatedAt: instant() },
    { primary: ['id'], indexes: [['customerKey', 'featureKey', 'itemKey']] },
  ),
);
