import { randomUUID } from 'node:crypto';
import type { ColumnName, Table } from '../database/table.js';
import type { Transaction } from '../database/transaction.js';
import type { Where } from '../database/where.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Instant } from '../time/instant.js';

interface Leasable {
  /** Real time. Any process may claim the row from then on. */
  heldUntil: Instant | null;
}

export interface LeaseTerms<Row extends Leasable> {
  table: Table<Row>;
  /** Gets a new token with each claim. Writing anything else there ends the lease. */
  tokenColumn: ColumnName<Row>;
  /** How long other processes wait for a renewal before they assume that the holder died. */
  durationMs: number;
}

/** So that a few renewals can be late or fail before the lease runs out. */
const RENEWALS_PER_DURATION = 4;

/** One process's claim on a row that stands for work. It lasts while the work does, and lapses if the process dies. */
export class Lease<Row extends Leasable> {
  private constructor(
    private readonly runtime: Runtime,
    private readonly terms: LeaseTerms<Row>,
    /** Matches the row only while this lease holds it. Store the work's outcome through it. */
    readonly heldRow: Where<Row>,
  ) {}

  /** Null if the row is held, has been claimed since it was `seen`, or fails `condition`. */
  static async claim<Row extends Leasable>(
    runtime: Runtime,
    tx: Transaction,
    terms: LeaseTerms<Row>,
    seen: Row,
    condition: Where<NoInfer<Row>> = {},
  ): Promise<Lease<Row> | null> {
    if (isHeld(seen)) return null;
    const { table, tokenColumn, durationMs } = terms;
    const key = Object.fromEntries(table.keys.primary.map((name) => [name, seen[name as keyof Row]]));
    const asSeen = { ...condition, ...key, [tokenColumn]: seen[tokenColumn], heldUntil: seen.heldUntil };
    const token = { [tokenColumn]: randomUUID() };
    const isWon = await tx.update(table, asSeen, {
      ...token,
      heldUntil: Date.now() + durationMs,
    } as Partial<Row>);
    return isWon ? new Lease(runtime, terms, { ...key, ...token } as Where<Row>) : null;
  }

  async isLost(): Promise<boolean> {
    return (await this.runtime.database.read.count(this.terms.table, this.heldRow)) === 0;
  }

  /** Renews the lease until `work` ends. No renewal comes later, so none can overwrite the outcome. */
  async keepDuring<Result>(work: () => Promise<Result>): Promise<Result> {
    let renewal: Promise<void> | undefined;
    const ticker = setInterval(() => {
      renewal ??= this.renew().finally(() => (renewal = undefined));
    }, this.terms.durationMs / RENEWALS_PER_DURATION);
    try {
      return await work();
    } finally {
      clearInterval(ticker);
      await renewal;
    }
  }

  private async renew(): Promise<void> {
    const { database, logger } = this.runtime;
    const { table, durationMs } = this.terms;
    try {
      await database.write((tx) =>
        tx.update(table, this.heldRow, { heldUntil: Date.now() + durationMs } as Partial<Row>),
      );
    } catch (error) {
      logger.error({ err: error, table: table.name }, 'A lease was not renewed, and will be tried again.');
    }
  }
}

export function isHeld({ heldUntil }: Leasable): boolean {
  return (heldUntil ?? 0) > Date.now();
}
