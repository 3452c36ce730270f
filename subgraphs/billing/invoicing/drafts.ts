import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime.js';
import { replaceLines, review, subscriptionLinesOf } from './draft.js';
import { InvoiceFlow } from './lifecycle/flow.js';
import type { PricedLine } from './lines.js';
import { lockNative } from './store.js';

/** Replaces the subscriptions' lines on a draft. Gives false if it can no longer be edited. */
export async function reviseDraft(
  runtime: Runtime,
  tx: Transaction,
  invoiceId: string,
  revise: (lines: PricedLine[]) => PricedLine[],
): Promise<boolean> {
  const invoice = await lockNative(tx, invoiceId);
  const flow = invoice && new InvoiceFlow(runtime, tx, invoice);
  if (!invoice || !flow?.accepts('EDIT')) return false;
  const theirs = subscriptionLinesOf(invoice.lines);
  flow.invoice = await review(runtime, tx, { ...invoice, lines: replaceLines(invoice.lines, theirs, revise(theirs)) });
  await flow.fire('EDIT');
  await flow.finish();
  return true;
}
