import type { Transaction } from '../../../platform/database/transaction.js';
import type { ProviderName } from '../../../platform/ids.js';
import { readMirrored } from '../../../platform/mirror/mirror.js';
import type { Runtime } from '../../../platform/runtime.js';
import type { BillingData } from '../../../providers/facts/billing.js';
import { subscriptions } from '../subscriptions/tables.js';
import { accounts } from './tables.js';

/**
 * One pass over the records that a change touches. Each is worked out afresh from the mirror, and marks
 * those that depend on it, so the result does not depend on the order of deliveries.
 */
export class Refresh {
  readonly stale = {
    accounts: new Set<string>(),
    subscriptions: new Set<string>(),
    payments: new Set<string>(),
    invoices: new Set<string>(),
    customers: new Set<string>(),
  };

  constructor(
    readonly runtime: Runtime,
    readonly tx: Transaction,
    readonly provider: ProviderName,
  ) {}

  async mirrored<Kind extends keyof BillingData>(
    kind: Kind,
    id: string,
  ): Promise<Partial<BillingData[Kind]> | undefined> {
    return (await readMirrored<BillingData[Kind]>(this.tx, kind, [id])).get(id)?.data;
  }

  /** A record follows its subscription, else its account. With neither, it is its own placeholder. */
  async ownerOf(record: {
    id: string;
    subscriptionId?: string | null;
    accountId?: string | null;
  }): Promise<string> {
    const { id, subscriptionId, accountId } = record;
    const owner =
      (subscriptionId ? await this.tx.findOne(subscriptions, { id: subscriptionId }) : null) ??
      (accountId ? await this.tx.findOne(accounts, { id: accountId }) : null);
    return owner?.customerKey ?? accountId ?? subscriptionId ?? id;
  }

  /** Notes a record's owner, and tells whether the record is new to that customer. */
  noteOwner(before: { customerKey: string } | null, customerKey: string): boolean {
    if (before?.customerKey === customerKey) return false;
    if (before) this.stale.customers.add(before.customerKey);
    this.stale.customers.add(customerKey);
    return true;
  }

  mark(kind: keyof Refresh['stale'], rows: readonly { id: string }[]): void {
    for (const { id } of rows) this.stale[kind].add(id);
  }
}
