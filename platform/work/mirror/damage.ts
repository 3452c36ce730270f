import type { Where } from '../../database/where.js';
import { type AnyTable, unguarded, type Untyped } from '../../database/table.js';
import type { Transaction } from '../../database/transaction.js';

/** Deletes the mirrored rows whose JSON can't be parsed. Every text column of these tables must hold JSON. */
export async function discardUnreadableRows(tx: Transaction, tables: readonly AnyTable[]): Promise<void> {
  for (const table of tables) {
    const faults = Object.entries(table.columns)
      .filter(([, { storage }]) => storage === 'text')
      .map(([name]): Where<Untyped> => ({ [name]: { isJson: false } }));
    const mirrored = 'provider' in table.columns ? { provider: { not: 'NATIVE' } } : {};
    await tx.delete(unguarded(table), { ...mirrored, $or: faults });
  }
}
