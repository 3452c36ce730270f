import { sql } from '../../../platform/database/sql.js';
import type { Table } from '../../../platform/database/table.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { type Where, whereSql } from '../../../platform/database/where.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type DatedState, readMirrored } from '../../../platform/work/mirror/mirror.js';
import type { Belonging, BillingData } from '../../../providers/facts/billing.js';
import { creditNotes } from '../records/credit-notes/tables.js';
import { invoices } from '../records/invoices/tables.js';
import { payments } from '../records/payments/tables.js';
import { refunds } from '../records/refunds/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { benefitGrants } from './benefit-grants/tables.js';
import { checkouts } from './checkouts/tables.js';
import { seats } from './seats/tables.js';

/** The table of each kind of record that belongs to a customer, in the order in which they are worked out. */
export const RECORD_TABLES = {
  subscription: subscriptions,
  payment: payments,
  refund: refunds,
  invoice: invoices,
  creditNote: creditNotes,
  checkout: checkouts,
  benefitGrant: benefitGrants,
  seat: seats,
};

export type RecordKind = keyof typeof RECORD_TABLES;

export const RECORD_KINDS = Object.keys(RECORD_TABLES) as RecordKind[];

export const MIRROR_LOCK = 'billing-mirror';

type Parents = Belonging & { paymentId: string; subscriptionItemId: string };

/**
 * One pass over the records that a change touches. Each is worked out afresh from the mirror, and marks
 * those that depend on it, so the result does not depend on the order of deliveries.
 */
export class Refresh {
  readonly stale = Object.fromEntries(
    ['account', ...RECORD_KINDS, 'customer'].map((kind) => [kind, new Set<string>()]),
  ) as Record<RecordKind | 'account' | 'customer', Set<string>>;

  private constructor(
    readonly runtime: Runtime,
    readonly tx: Transaction,
    readonly provider: ProviderName,
    readonly isRebuild: boolean,
  ) {}

  /** Passes take turns, so that a link can't miss a record that a delivery is adding. */
  static async begin(
    runtime: Runtime,
    tx: Transaction,
    provider: ProviderName,
    isRebuild = false,
  ): Promise<Refresh> {
    await tx.lock(MIRROR_LOCK);
    return new Refresh(runtime, tx, provider, isRebuild);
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

  /** Notes a record's owner, and tells whether the record is new to that customer. */
  noteOwner(before: { customerKey: string } | null, customerKey: string): boolean {
    if (before) this.stale.customer.add(before.customerKey);
    this.stale.customer.add(customerKey);
    return before?.customerKey !== customerKey;
  }

  /** Marks the records that point at a parent: by default, of every kind that can. */
  async markChildren(
    parent: keyof Parents,
    id: string,
    kinds: readonly RecordKind[] = RECORD_KINDS,
  ): Promise<void> {
    for (const kind of kinds) {
      const table = RECORD_TABLES[kind] as unknown as Table<Parents>;
      if (!(parent in table.columns)) continue;
      const where: Where<Parents> = { [parent]: id };
      const children = await this.tx.query<{ id: string }>(
        sql`SELECT id FROM ${table} WHERE ${whereSql(table, where)} AND provider = ${this.provider}`,
      );
      for (const child of children) this.stale[kind].add(child.id);
    }
  }
}
