import { flag, instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createMirror = defineMigration(420, 'billing-mirror', async (schema) => {
  await schema.createTable(
    'accounts',
    {
      id: key(),
      provider: word(),
      customerKey: key(),
      linkSource: nullable(word()),
      isDeleted: flag(),
      createdAt: instant(),
      data: json(),
      meterBalances: json(),
    },
    { primary: ['id'], indexes: [['customerKey'], ['createdAt', 'id'], ['linkSource', 'createdAt', 'id']] },
  );
  await schema.createTable(
    'links',
    { kind: word(), id: key(), customerKey: key() },
    { primary: ['kind', 'id'], indexes: [['customerKey']] },
  );
  await schema.createTable(
    'mirrored_items',
    { id: key(), subscriptionId: key(), data: json() },
    { primary: ['id'], indexes: [['subscriptionId']] },
  );
});
