import { instant, json, key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createApiKeys = defineMigration(211, 'api-keys', async (schema) => {
  const described = {
    id: word(),
    name: key(),
    description: nullable(text()),
    tags: json(),
    createdAt: instant(),
    updatedAt: instant(),
  };

  await schema.createTable('api_key_buckets', described, { primary: ['id'], unique: [['name']] });
  await schema.createTable(
    'consumers',
    { ...described, bucketId: word(), customerKey: nullable(key()), metadata: json(), tagIndex: text() },
    {
      primary: ['id'],
      unique: [['name', 'bucketId']],
      indexes: [
        ['bucketId', 'id'],
        ['customerKey', 'id'],
      ],
    },
  );
  await schema.createTable(
    'consumer_managers',
    { id: word(), consumerId: word(), userId: nullable(key()), email: nullable(key()), createdAt: instant() },
    { primary: ['id'], indexes: [['consumerId', 'id'], ['userId'], ['email']] },
  );
  await schema.createTable(
    'api_keys',
    {
      id: word(),
      secretHash: word(),
      hint: word(),
      createdAt: instant(),
      expiresAt: nullable(instant()),
      revokedAt: nullable(instant()),
      lastUsedAt: nullable(instant()),
      consumerId: word(),
      description: nullable(text()),
    },
    { primary: ['id'], unique: [['secretHash']], indexes: [['consumerId', 'id']] },
  );
});
