import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { InvoiceStatus } from '../../../providers/facts/billing.js';
import { customerLocks } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import { type DraftContent, lineOf, newDraft, reassess, subscriptionLinesOf } from './draft.js';
import { InvoiceFlow } from './lifecycle/flow.js';
import { statusOf } from './lifecycle/machine.js';
import { lineSource } from './line-source.js';
import type { PricedLine } from './lines.js';
import { takeDuePending } from './pending/queue.js';
import { termsFor } from './profiles/queries.js';
import { repriceDrafts } from './reprice.js';

export interface InvoiceOrder {
  customerKey: string;
  currency: string;
  lines: readonly PricedLine[];
}

export interface CreatedInvoice {
  id: string;
  status: InvoiceStatus;
}

/**
 * Puts the lines, and the customer's one-off lines that are due, on a new invoice, and takes it as far
 * as it can go now. Gives null if there is nothing to bill.
 */
export async function createInvoice(
  runtime: Runtime,
  tx: Transaction,
  order: InvoiceOrder,
): Promise<CreatedInvoice | null> {
  await lockCustomer(tx, order.customerKey);
  const priced = await repriceDrafts(runtime, tx, order.lines);
  const lines = [...priced.map((line) => lineOf(line)), ...(await takeDuePending(runtime, tx, order))];
  return openInvoice(runtime, tx, { ...order, lines });
}

/** Like `createInvoice`, with exactly these lines. */
export async function openInvoice(
  runtime: Runtime,
  tx: Transaction,
  content: DraftContent,
): Promise<CreatedInvoice | null> {
  tx.assertHolds(customerLocks.of(content.customerKey));
  if (content.lines.length === 0) return null;
  const draft = newDraft(content, await termsFor(tx, content.customerKey), runtime.clock.now());
  const booked = subscriptionLinesOf(draft.lines);
  if (booked.length > 0) await runtime.hooks.only(lineSource).booked(runtime, tx, draft, booked);
  // One that is collected now is reassessed on its way.
  const waits = draft.collectionAt > draft.createdAt;
  const { id, state } = await new InvoiceFlow(
    runtime,
    tx,
    waits ? await reassess(runtime, tx, draft) : draft,
  ).finish();
  return state === 'DELETED' ? null : { id, status: statusOf(state) };
}
