import { instant, json, key, nullable, word } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createProviderRecords = defineMigration(422, 'provider-records', async (schema) => {
  const common = { id: key(), provider: word(), createdAt: instant(), details: json() };
  const record = {
    ...common,
    customerKey: key(),
    status: word(),
    accountId: nullable(key()),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
  };
  const newest = ['createdAt', 'id'] as const;
  const indexes = [
    ['customerKey', ...newest],
    newest,
    ['accountId'],
    ['subscriptionId'],
    ['invoiceId'],
  ] as const;

  for (const name of ['checkouts', 'benefit_grants', 'seats'])
    await schema.createTable(name, record, { primary: ['id'], indexes });
  await schema.createTable(
    'refunds',
    { ...record, paymentId: nullable(key()) },
    { primary: ['id'], indexes: [...indexes, ['paymentId']] },
  );
  await schema.createTable('aggregation_failures', common, { primary: ['id'], indexes: [newest] });
});
