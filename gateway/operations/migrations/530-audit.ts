import { json, key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createAudit = defineMigration(530, 'audit', async (schema) => {
  await schema.createTable(
    'audit_entries',
    {
      id: word(),
      action: key(),
      outcome: word(),
      errorCodes: json(),
      actorType: word(),
      actorId: nullable(key()),
      actorCustomerKey: nullable(key()),
      impersonatorId: nullable(key()),
      resources: json(),
      requestId: key(),
      address: nullable(key()),
      userAgent: nullable(text()),
    },
    { primary: ['id'], indexes: [['action', 'id'], ['actorId', 'id'], ['requestId']] },
  );
  await schema.createTable(
    'audit_resources',
    { resourceId: key(), entryId: word() },
    { primary: ['resourceId', 'entryId'], indexes: [['entryId']] },
  );
});
