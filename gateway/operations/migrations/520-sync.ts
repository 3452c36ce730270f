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

export const createSync = defineMigration(520, 'sync', async (schema) => {
  await schema.createTable(
    'sync_runs',
    {
      id: word(),
      provider: word(),
      status: word(),
      trigger: word(),
      dryRun: flag(),
      allowMassDeletion: flag(),
      steps: json(),
      error: nullable(text()),
      startedAt: instant(),
      progressedAt: instant(),
      finishedAt: nullable(instant()),
      holder: nullable(word()),
      heldUntil: nullable(instant()),
    },
    { primary: ['id'], indexes: [['provider', 'id'], ['status']] },
  );
  await schema.createTable(
    'sync_sightings',
    { runId: word(), kind: word(), id: key() },
    { primary: ['runId', 'kind', 'id'] },
  );
  await schema.createTable(
    'sync_changes',
    { runId: word(), number: integer(), change: json() },
    { primary: ['runId', 'number'] },
  );
});
