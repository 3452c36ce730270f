import {
  decimal,
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  word,
} from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createEntitlements = defineMigration(440, 'entitlements', async (schema) => {
  const keyColumns = { customerKey: key(), featureKey: key() };
  await schema.createTable(
    'entitlements',
    {
      ...keyColumns,
      meterSlug: nullable(key()),
      checkpoint: json(),
      timeline: json(),
      asOf: instant(),
      changesAt: nullable(instant()),
      comingUsage: json(),
      knownUsage: nullable(json()),
      reviewAt: nullable(instant()),
      announced: json(),
    },
    { primary: ['customerKey', 'featureKey'], indexes: [['reviewAt']] },
  );
  await schema.createTable(
    'entitlement_checkpoints',
    { ...keyColumns, at: instant(), balances: json() },
    { primary: ['customerKey', 'featureKey', 'at'] },
  );
  await schema.createTable(
    'entitlement_owners',
    { id: key(), provider: word(), customerKey: key(), sources: json(), lapsesAt: nullable(instant()) },
    { primary: ['id'], indexes: [['customerKey']] },
  );
  await schema.createTable(
    'entitlement_grants',
    {
      id: key(),
      ...keyColumns,
      idempotencyKey: nullable(key()),
      endsAt: nullable(instant()),
      terms: json(),
      metadata: nullable(json()),
    },
    {
      primary: ['id'],
      indexes: [
        ['customerKey', 'featureKey', 'id'],
        ['customerKey', 'featureKey', 'idempotencyKey'],
      ],
    },
  );
  await schema.createTable(
    'entitlement_resets',
    { ...keyColumns, at: instant(), retainAnchor: flag(), preserveOverage: nullable(flag()) },
    { primary: ['customerKey', 'featureKey', 'at'] },
  );
  await schema.createTable(
    'entitlement_turn_resets',
    {
      ...keyColumns,
      at: instant(),
      ordinal: integer(),
      usedBefore: decimal(),
      retainAnchor: flag(),
      preserveOverage: nullable(flag()),
    },
    { primary: ['customerKey', 'featureKey', 'at', 'ordinal'] },
  );
  await schema.createTable(
    'entitlement_consumptions',
    { id: word(), amount: decimal(), allowed: flag(), decidedAt: instant() },
    { primary: ['id'], indexes: [['decidedAt']] },
  );
});
