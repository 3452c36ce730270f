import {
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createPlans = defineMigration(300, 'plans', async (schema) => {
  await schema.createTable(
    'plans',
    {
      id: key(),
      provider: word(),
      key: key(),
      version: integer(),
      name: nullable(text()),
      description: nullable(text()),
      isPrivate: flag(),
      effectiveFrom: nullable(instant()),
      effectiveTo: nullable(instant()),
      offer: nullable(json()),
    },
    { primary: ['id'], indexes: [['key', 'version', 'id']] },
  );
});
