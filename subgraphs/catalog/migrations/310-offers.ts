import { json, key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createOffers = defineMigration(310, 'offers', async (schema) => {
  await schema.createTable(
    'offer_prices',
    { id: key(), planId: key(), data: json() },
    { primary: ['id'], indexes: [['planId']] },
  );
  await schema.createTable('offer_benefits', { id: key(), data: json() }, { primary: ['id'] });
});
