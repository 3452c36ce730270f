import { flag, instant, json, key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createDirectory = defineMigration(200, 'directory', async (schema) => {
  const record = { id: key(), deleted: flag(), createdAt: instant(), data: json() };
  const primary = ['id'] as const;
  const byAge = ['createdAt', 'id'] as const;
  const byOrganization = ['organizationId', ...byAge] as const;
  const byUser = ['userId', ...byAge] as const;

  await schema.createTable(
    'users',
    { ...record, email: nullable(key()), externalId: nullable(key()), isBanned: flag(), search: text() },
    { primary, indexes: [byAge, ['email'], ['externalId']] },
  );
  await schema.createTable(
    'sessions',
    { ...record, userId: nullable(key()), status: word(), expiresAt: nullable(instant()) },
    { primary, indexes: [byUser, byAge] },
  );
  await schema.createTable(
    'organizations',
    { ...record, slug: nullable(key()), search: text() },
    { primary, indexes: [byAge, ['slug']] },
  );
  await schema.createTable(
    'memberships',
    { ...record, organizationId: nullable(key()), userId: nullable(key()), role: nullable(key()) },
    { primary, indexes: [byOrganization, byUser, byAge] },
  );
  await schema.createTable(
    'invitations',
    {
      ...record,
      organizationId: nullable(key()),
      status: word(),
      expiresAt: nullable(instant()),
      search: text(),
    },
    { primary, indexes: [byOrganization, byAge] },
  );
  await schema.createTable(
    'domains',
    { ...record, organizationId: nullable(key()), search: text() },
    { primary, indexes: [byOrganization, byAge] },
  );
  await schema.createTable('roles', { ...record, search: text() }, { primary });
  await schema.createTable('permissions', { ...record, search: text() }, { primary });
  await schema.createTable(
    'waitlist_entries',
    { ...record, status: word(), search: text() },
    { primary, indexes: [byAge] },
  );
  await schema.createTable(
    'messages',
    { ...record, channel: word(), userId: nullable(key()), search: text() },
    { primary, indexes: [byUser, byAge] },
  );
});
