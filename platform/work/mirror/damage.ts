import { joinSql, quote, Sql, sql } from '../../database/sql.js';
import type { AnyTable } from '../../database/table.js';
import type { Transaction } from '../../database/transaction.js';

/** Deletes the mirrored rows whose JSON can't be parsed. Every text column of these tables must hold JSON. */
export async function discardUnreadableRows(tx: Transaction, tables: readonly AnyTable[]): Promise<void> {
  for (const { identifier, columns } of tables) {
    const faults = Object.entries(columns)
      .filter(([, { storage }]) => storage === 'text')
      .map(([name]) => new Sql(`JSON_VALID(${quote(name)}) = 0`));
    const isMirrored = 'provider' in columns ? sql`provider <> ${'NATIVE'}` : sql`1 = 1`;
    await tx.execute(sql`DELETE FROM ${identifier} WHERE ${isMirrored} AND (${joinSql(faults, ' OR ')})`);
  }
}
