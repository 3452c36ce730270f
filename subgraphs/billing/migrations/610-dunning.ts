import { flag, instant, key, nullable } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createDunning = defineMigration(610, 'dunning', async (schema) => {
  await schema.createTable(
    'dunning_spells',
    { customerKey: key(), since: instant(), endsAt: nullable(instant()), isWarned: flag() },
    { primary: ['customerKey'] },
  );
});
