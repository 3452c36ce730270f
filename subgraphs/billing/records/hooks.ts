import type { Transaction } from '../../../platform/database/transaction.js';
import { Hook } from '../../../platform/runtime/hooks.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { InvoiceRow } from './invoices/tables.js';
import type { Invoice, InvoiceLine } from './invoices/types.js';
import type { SubscriptionRow } from './subscriptions/tables.js';

/** Runs in the transaction that changed the subscription. */
export const subscriptionSaved = new Hook<
  (runtime: Runtime, tx: Transaction, row: SubscriptionRow) => Promise<void>
>('subscriptionSaved');

/** An invoice that is worked out on request. `load` checks no access. */
export interface UnstoredInvoice {
  customerKey: string;
  load(runtime: Runtime): Promise<Invoice | null>;
}

/** What only invoicing knows of Tollgraph's own invoices. */
export interface NativeInvoices {
  /** Null unless the id is that of a gathering or upcoming invoice. */
  unstored(id: string): UnstoredInvoice | null;
  /** Null for a mirrored invoice. */
  linesOf(row: InvoiceRow): InvoiceLine[] | null;
}

export const nativeInvoices = new Hook<NativeInvoices>('nativeInvoices');
