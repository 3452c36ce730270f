import { decimal, instant, integer, json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createUsage = defineMigration(430, 'usage', async (schema) => {
  await schema.createTable(
    'usage_events',
    {
      position: integer(),
      source: key(384),
      id: key(384),
      type: key(384),
      subject: key(),
      time: instant(),
      receivedAt: instant(),
      consumer: nullable(key()),
      subscription: nullable(key()),
      data: nullable(json()),
    },
    { primary: ['position'], unique: [['source', 'id']], indexes: [['subject', 'position']] },
  );
  await schema.createTable(
    'usage_ledger',
    { id: integer(), lastPosition: integer(), prunedBefore: nullable(instant()) },
    { primary: ['id'] },
  );
  await schema.createTable(
    'usage_series',
    { id: key(16), definition: json(), pendingThrough: integer() },
    { primary: ['id'] },
  );
  await schema.createTable(
    'usage_faults',
    { position: integer(), meterSlug: key(), reason: text() },
    { primary: ['position', 'meterSlug'], indexes: [['meterSlug', 'position']] },
  );
  await schema.createTable(
    'usage_rollups',
    {
      path: key(300),
      subject: key(),
      cell: key(32),
      labels: text(),
      firstAt: instant(),
      lastAt: instant(),
      count: integer(),
      value: decimal(),
      position: integer(),
      points: nullable(text()),
    },
    { primary: ['path'] },
  );
  await schema.createTable('usage_sightings', { id: key(32), lastAt: instant() }, { primary: ['id'] });
});
