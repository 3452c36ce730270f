import type { Transaction } from '../../../platform/database/transaction.js';
import { Hook } from '../../../platform/runtime/hooks.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { NativeInvoice } from './invoice.js';

/** Runs in the transaction that changed or deleted a native invoice. */
export const invoiceSaved = new Hook<
  (runtime: Runtime, tx: Transaction, invoice: NativeInvoice) => Promise<void>
>('invoiceSaved');
