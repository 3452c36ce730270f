import type { AnyTable, Table } from '../../../platform/database/table.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type DatedState, readMirrored } from '../../../platform/work/mirror/mirror.js';
import type { Belonging, BillingData } from '../../../providers/facts/billing.js';
import { mirrorLock } from '../customers/locks.js';

/** The kinds of record that belong to a customer. */
export type RecordKind =
  | 'subscription'
  | 'payment'
  | 'refund'
  | 'invoice'
  | 'creditNote'
  | 'checkout'
  | 'purchase'
  | 'benefitGrant'
  | 'seat';

/** Where one kind of record is kept, and how one of them is worked out from the mirror. */
export interface RecordStep {
  kind: RecordKind;
  table: AnyTable;
  refresh(refresh: Refresh, id: string): Promise<void>;
}

interface Whereabouts {
  customerKey: string;
  accountId: string | null;
}

type Parents = Belonging & { paymentId: string; subscriptionItemId: string };

/**
 * One pass over the records that a change touches. Each is worked out afresh from the mirror, and marks
 * those that depend on it, so the result does not depend on the order of deliveries.
 */
export class Refresh {
  readonly stale: Record<RecordKind | 'account' | 'customer', Set<string>>;

  private constructor(
    private readonly steps: readonly RecordStep[],
    readonly runtime: Runtime,
    readonly tx: Transaction,
    readonly provider: ProviderName,
    readonly isRebuild: boolean,
  ) {
    const kinds = ['account', ...steps.map(({ kind }) => kind), 'customer'];
    this.stale = Object.fromEntries(kinds.map((kind) => [kind, new Set<string>()])) as Refresh['stale'];
  }

  static async begin(
    steps: readonly RecordStep[],
    runtime: Runtime,
    tx: Transaction,
    provider: ProviderName,
    isRebuild: boolean,
  ): Promise<Refresh> {
    await tx.lock(mirrorLock);
    return new Refresh(steps, runtime, tx, provider, isRebuild);
  }

  async state<Kind extends keyof BillingData>(
    kind: Kind,
    id: string | null | undefined,
  ): Promise<DatedState<BillingData[Kind]> | undefined> {
    return id ? (await readMirrored<BillingData[Kind]>(this.tx, kind, [id])).get(id) : undefined;
  }

  /** Undefined for an object that is unknown or deleted. */
  async live<Kind extends keyof BillingData>(
    kind: Kind,
    id: string | null | undefined,
  ): Promise<Partial<BillingData[Kind]> | undefined> {
    const state = await this.state(kind, id);
    return state?.deleted ? undefined : state?.data;
  }

  /** The caller names the columns that it reads, since each kind's table has others besides. */
  tableOf<Row extends object>(kind: RecordKind): Table<Row> {
    const step = this.steps.find((each) => each.kind === kind);
    if (!step) throw new Error(`A refresh has no step for the kind ${kind}.`);
    return step.table as Table<Row>;
  }

  /** Notes where a saved record was and is, and tells whether it is new to its customer. */
  noteOwner(before: Whereabouts | null, after: Whereabouts): boolean {
    const isNewToCustomer = before?.customerKey !== after.customerKey;
    // A customer and its placeholder depend only on where records are. A rebuild trusts neither.
    if (isNewToCustomer || before.accountId !== after.accountId || this.isRebuild)
      this.markCustomers(before, after);
    return isNewToCustomer;
  }

  markCustomers(...rows: ({ customerKey: string } | null)[]): void {
    for (const row of rows) if (row) this.stale.customer.add(row.customerKey);
  }

  /** Marks the records that point at a parent: by default, of every kind that can. */
  async markChildren(
    parent: keyof Parents,
    id: string,
    kinds: readonly RecordKind[] = this.steps.map(({ kind }) => kind),
  ): Promise<void> {
    for (const kind of kinds) {
      const table = this.tableOf<Parents & { id: string; provider: string }>(kind);
      if (!(parent in table.columns)) continue;
      const children = await this.tx.pick(table, ['id'], { [parent]: id, provider: this.provider });
      for (const child of children) this.stale[kind].add(child.id);
    }
  }
}
