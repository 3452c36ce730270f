import { flag, instant, integer, json, key, nullable, text, word } from './columns.js';
import { defineMigration } from './migration.js';

export const createPlatform = defineMigration(100, 'platform', async (schema) => {
  await schema.createTable('sequences', { name: key(255), latest: integer() }, { primary: ['name'] });
  await schema.createTable('locks', { name: key(512) }, { primary: ['name'] });
  await schema.createTable('test_clock', { id: integer(), frozenAt: instant() }, { primary: ['id'] });
  await schema.createTable(
    'checkpoints',
    { stream: word(), consumer: word(), position: integer() },
    { primary: ['stream', 'consumer'] },
  );
  await schema.createTable(
    'timers',
    {
      kind: word(),
      subject: key(512),
      dueAt: instant(),
      onRealTime: flag(),
      token: word(),
      heldUntil: instant(),
      failures: integer(),
      error: nullable(text()),
    },
    { primary: ['kind', 'subject'], indexes: [['onRealTime', 'dueAt']] },
  );
  await schema.createTable(
    'events',
    {
      position: integer(),
      topic: word(),
      type: word(),
      occurredAt: instant(),
      provider: word(),
      audience: word(),
      ownerKey: nullable(key()),
      guestKey: nullable(key()),
      refs: json(),
      deliveryPosition: nullable(integer()),
    },
    {
      primary: ['position'],
      indexes: [
        ['ownerKey', 'position'],
        ['guestKey', 'position'],
      ],
    },
  );
  await schema.createTable(
    'deliveries',
    {
      id: integer(),
      position: integer(),
      provider: word(),
      source: word(),
      messageId: key(),
      type: nullable(key()),
      receivedAt: instant(),
      contentHash: word(),
      outcome: word(),
      error: nullable(text()),
      payload: text(),
    },
    { primary: ['id'], unique: [['provider', 'messageId']], indexes: [['position'], ['outcome', 'id']] },
  );
  await schema.createTable(
    'mirrored_objects',
    { kind: word(), id: key(), provider: word(), copies: json() },
    { primary: ['kind', 'id'] },
  );
});
