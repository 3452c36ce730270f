import { key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const keepPeriodsWhole = defineMigration(600, 'whole-periods', async (schema) => {
  // Marks how far 0.1.0 had billed each contract. It is added as text, since JSON functions refuse some strings.
  await schema.query(`
    UPDATE subscription_contracts SET contract = CONCAT(
      '{"pooledFrom":',
      COALESCE((SELECT "billedThrough" + 1 FROM billing_positions p WHERE p."customerKey" = subscription_contracts."customerKey"), 0),
      ',',
      SUBSTR(contract, 2)
    ) WHERE SUBSTR(contract, 1, 14) <> '{"pooledFrom":'`);
  // 0.1.0 ignored this date while a boundary was coming.
  await schema.query('UPDATE billing_positions SET "reopenedDueAt" = NULL WHERE "nextBoundary" IS NOT NULL');
});

export const createDeletedOwners = defineMigration(601, 'deleted-owners', async (schema) => {
  await schema.createTable('deleted_owners', { customerKey: key() }, { primary: ['customerKey'] });
  await schema.query('DELETE FROM deleted_owners');
  await schema.query("DELETE FROM timers WHERE kind = 'deleted-owner'");
  const owners = await schema.query<{ id: string; copies: string }>(`
    SELECT id, copies FROM mirrored_objects
    WHERE kind IN ('user', 'organization') AND copies LIKE '%"deletion":%'`);
  for (const { id, copies } of owners) {
    if (isDeleted(JSON.parse(copies) as Copy[]))
      await schema.query('INSERT INTO deleted_owners ("customerKey") VALUES (?)', [id]);
  }
  await schema.query(`
    INSERT INTO timers (kind, subject, "dueAt", "onRealTime", token, "heldUntil", failures)
    SELECT 'deleted-owner', o."customerKey", 0, 0, 'migrated', 0, 0
    FROM deleted_owners o JOIN billing_positions p ON p."customerKey" = o."customerKey" WHERE p."nextBoundary" IS NOT NULL`);
});

interface Copy {
  source: string;
  objectTime: number;
  envelopeTime: number;
  deletion?: string;
}

/** Deleted for good, or missing from a listing and not seen whole since. The copies are oldest first. */
function isDeleted(copies: readonly Copy[]): boolean {
  const newest = copies.at(-1);
  if (newest?.deletion !== 'dated') return newest?.deletion === 'final';
  return !copies.some(({ source, envelopeTime }) => source === 'full' && envelopeTime > newest.objectTime);
}
