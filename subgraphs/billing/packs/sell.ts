import type { Transaction } from '../../../platform/database/transaction.js';
import { newId } from '../../../platform/ids.js';
import type { CatalogPack } from '../../../platform/pricing/packs.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { declareCustomer } from '../customers/save.js';
import { lineOf, newDraft } from '../invoicing/draft.js';
import { InvoiceFlow } from '../invoicing/lifecycle/flow.js';
import { unitDetails } from '../invoicing/line-input.js';
import { termsFor } from '../invoicing/profiles/queries.js';
import { savePurchase } from '../records/purchases/save.js';

export interface PackOrder {
  customerKey: string;
  /** It must have a price. */
  pack: CatalogPack;
  quantity: number;
}

/** Invoices a pack at once, by itself. It is granted when the invoice is paid. The caller sees to access and repeats. */
export async function sellPack(
  runtime: Runtime,
  tx: Transaction,
  { customerKey, pack, ...order }: PackOrder,
): Promise<{ purchaseId: string; invoiceId: string }> {
  const { price, currency } = pack;
  if (price === null || currency === null) throw new Error(`The pack ${pack.key} has no price of its own.`);
  await declareCustomer(runtime, tx, customerKey);
  const [purchaseId, quantity, now] = [newId(), String(order.quantity), runtime.clock.now()];
  const line = lineOf({
    source: null,
    subscriptionId: null,
    name: pack.name,
    period: null,
    quantity,
    invoiceAt: now,
    details: unitDetails(pack.name, quantity, price, currency),
  });
  const content = { customerKey, currency, lines: [{ ...line, purchaseId }] };
  const terms = await termsFor(tx, customerKey);
  // The buyer is waiting, so there is no draft period. A profile that wants approval by hand still gets it.
  const draft = newDraft(content, { ...terms, workflow: { ...terms.workflow, draftPeriod: 'P0D' } }, now);
  await savePurchase(runtime, tx, {
    id: purchaseId,
    provider: 'NATIVE',
    customerKey,
    accountId: null,
    invoiceId: draft.id,
    paymentId: null,
    status: 'UNPAID',
    createdAt: now,
    details: { items: [{ planRefs: [], quantity }], packId: pack.id, paidAt: null, refundedAt: null },
  });
  await new InvoiceFlow(runtime, tx, draft).finish();
  return { purchaseId, invoiceId: draft.id };
}
