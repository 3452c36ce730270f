import { integer, json, nullable } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const addHoldsAndItemCount = defineMigration(730, 'holds-and-item-count', async (schema) => {
  await schema.addColumn('entitlements', 'holds', nullable(json()));
  await schema.addColumn('entitlements', 'itemCount', nullable(integer()));
});
