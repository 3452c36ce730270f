import { flag, instant, integer, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createExclusiveWork = defineMigration(710, 'exclusive-work', (schema) =>
  schema.createTable(
    'exclusive_work',
    { customerKey: key(), purpose: word(), token: word(), heldUntil: instant() },
    { primary: ['customerKey', 'purpose'] },
  ),
);

export const createSelling = defineMigration(711, 'selling', async (schema) => {
  await schema.createTable(
    'checkout_orders',
    {
      id: word(),
      customerKey: key(),
      kind: word(),
      provider: word(),
      externalId: key(),
      request: word(),
      status: word(),
      nativeSale: nullable(json()),
      problems: nullable(json()),
      checks: integer(),
      checkedAt: instant(),
    },
    { primary: ['id'], indexes: [['customerKey', 'status']] },
  );
  await schema.createTable(
    'seller_attempts',
    {
      customerKey: key(),
      subject: key(),
      intent: word(),
      requestKey: word(),
      startedAt: instant(),
      isSpent: flag(),
    },
    { primary: ['customerKey', 'subject'] },
  );
});
