import { instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCredentials = defineMigration(210, 'credentials', async (schema) => {
  const credential = {
    id: word(),
    secretHash: word(),
    hint: word(),
    createdAt: instant(),
    expiresAt: nullable(instant()),
    revokedAt: nullable(instant()),
    lastUsedAt: nullable(instant()),
  };

  await schema.createTable(
    'service_keys',
    { ...credential, name: key(), scopes: json(), creatorId: word() },
    { primary: ['id'], unique: [['secretHash']] },
  );
  await schema.createTable(
    'portal_tokens',
    { ...credential, customerKey: key(), meterSlugs: nullable(json()) },
    { primary: ['id'], unique: [['secretHash']], indexes: [['customerKey', 'id']] },
  );
});
