import { decimal, flag, instant, integer, key, nullable } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createTurnResets = defineMigration(441, 'turn-resets', async (schema) => {
  await schema.createTable(
    'entitlement_turn_resets',
    {
      customerKey: key(),
      featureKey: key(),
      at: instant(),
      ordinal: integer(),
      usedBefore: decimal(),
      retainAnchor: flag(),
      preserveOverage: nullable(flag()),
    },
    { primary: ['customerKey', 'featureKey', 'at', 'ordinal'] },
  );
});
