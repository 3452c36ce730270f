import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { InvoiceStatus } from '../../../../providers/facts/billing.js';

/** The newest that a provider has said of an invoice which carries a native invoice's id. */
export interface ProviderReport {
  nativeInvoiceId: string;
  mirroredId: string;
  status: InvoiceStatus;
  failedAttempts?: number | null;
  actionRequired?: boolean | null;
  paidAt?: Instant | null;
}

export interface NativeInvoiceLink {
  id: string;
  customerKey: string;
  subscriptionId: string | null;
}

/** Gives false if the invoice is not this deployment's. */
export function landProviderInvoice(
  _runtime: Runtime,
  _tx: Transaction,
  _report: ProviderReport,
): Promise<boolean> {
  return Promise.resolve(false);
}

export function nativeInvoiceFor(_tx: Transaction, _mirroredId: string): Promise<NativeInvoiceLink | null> {
  return Promise.resolve(null);
}
