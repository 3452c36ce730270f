import { instant, integer, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createPacksAndCoupons = defineMigration(700, 'packs-and-coupons', async (schema) => {
  await schema.createTable(
    'packs',
    {
      id: key(),
      key: key(),
      version: integer(),
      effectiveFrom: nullable(instant()),
      effectiveTo: nullable(instant()),
      announcedStatus: word(),
      definition: json(),
    },
    { primary: ['id'] },
  );
  await schema.createTable(
    'coupons',
    { id: key(), definition: json(), archivedAt: nullable(instant()) },
    { primary: ['id'] },
  );
});
