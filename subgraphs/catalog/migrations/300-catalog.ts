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

export const createCatalog = defineMigration(300, 'catalog', async (schema) => {
  const archivable = { definition: json(), archivedAt: nullable(instant()) };
  await schema.createTable('meters', { slug: key(), ...archivable }, { primary: ['slug'] });
  await schema.createTable('features', { key: key(), ...archivable }, { primary: ['key'] });

  const version = {
    id: key(),
    key: key(),
    version: integer(),
    effectiveFrom: nullable(instant()),
    effectiveTo: nullable(instant()),
    announcedStatus: word(),
  };
  await schema.createTable(
    'plans',
    {
      ...version,
      provider: word(),
      name: nullable(text()),
      description: nullable(text()),
      isPrivate: flag(),
      definition: nullable(json()),
      offer: nullable(json()),
    },
    { primary: ['id'], indexes: [['key', 'version', 'id'], ['provider']] },
  );
  await schema.createTable(
    'addons',
    { ...version, definition: json() },
    { primary: ['id'], indexes: [['key', 'version']] },
  );
});
