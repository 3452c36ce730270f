import { instant, json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createNativeSubscriptions = defineMigration(451, 'native-subscriptions', async (schema) => {
  await schema.createTable(
    'subscription_contracts',
    { id: key(), customerKey: key(), planKey: nullable(key()), endsAt: instant(), contract: json() },
    { primary: ['id'], indexes: [['customerKey', 'endsAt']] },
  );
  await schema.createTable(
    'charge_accounts',
    { id: key(), subscriptionId: key(), cycleEnd: instant(), name: text(), entries: json() },
    { primary: ['id'], indexes: [['subscriptionId', 'cycleEnd']] },
  );
  await schema.createTable(
    'billing_positions',
    {
      customerKey: key(),
      billedThrough: instant(),
      nextBoundary: nullable(instant()),
      reopenedFrom: nullable(instant()),
      reopenedDueAt: nullable(instant()),
    },
    { primary: ['customerKey'] },
  );
});
