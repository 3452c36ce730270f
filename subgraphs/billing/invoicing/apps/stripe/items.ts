import type Stripe from 'stripe';
import { Decimal } from '../../../../../platform/money/decimal.js';
import { sha256 } from '../../../../../platform/text.js';
import type { Line, NativeInvoice } from '../../invoice.js';
import { netOf } from '../../lines.js';
import type { Workflow } from '../../profiles/workflow.js';
import { behaviorOf } from '../../tax.js';
import { allLines } from '../../totals.js';
import { taxViews } from '../../views.js';
import { toStripeAmount } from './amounts.js';
import { idOf } from './client.js';

export function isTaxedByStripe({ taxEnabled, stripeTax }: Workflow): boolean {
  return taxEnabled && stripeTax;
}

const NOT_TAXABLE = 'txcd_00000000';
const MARK = 'tollgraph_item';

interface Item {
  lineId: string | null;
  params: Stripe.InvoiceItemCreateParams;
}

/** One item for each line and for each added tax. The balance is left out until the invoice has its number. */
function itemsOf(invoice: NativeInvoice): Item[] {
  const { currency, workflow } = invoice;
  const byStripe = isTaxedByStripe(workflow);
  const taxOf = (line: Line): Stripe.InvoiceItemCreateParams => ({
    tax_behavior: behaviorOf(line, workflow) === 'INCLUSIVE' ? 'inclusive' : 'exclusive',
    tax_code: line.fixedRate === null ? NOT_TAXABLE : (line.tax?.stripeCode ?? undefined),
  });
  const lines = (invoice.number === null ? invoice.lines : allLines(invoice)).map((line): Item => {
    const { id, name, quantity, period } = line;
    const params = {
      amount: toStripeAmount(netOf(line), currency),
      description: new Decimal(quantity).eq(1) ? name : `${name} × ${quantity}`,
      period:
        period?.to == null
          ? undefined
          : { start: Math.floor(period.from / 1000), end: Math.floor(period.to / 1000) },
      ...(byStripe && taxOf(line)),
    };
    return { lineId: id, params };
  });
  const taxes = (byStripe ? [] : taxViews(invoice.lines, currency))
    .filter(({ behavior }) => behavior === 'EXCLUSIVE')
    .map(({ name, percent, amount }): Item => ({
      lineId: null,
      params: { amount: toStripeAmount(amount.amount, currency), description: `${name} ${percent ?? ''}%` },
    }));
  return [...lines, ...taxes];
}

function listLines(stripe: Stripe, id: string): Promise<Stripe.InvoiceLineItem[]> {
  return stripe.invoices.listLineItems(id, { limit: 100 }).autoPagingToArray({ limit: 10_000 });
}

/**
 * Makes the items of Stripe's draft match the invoice, however far an earlier attempt came.
 * Gives Stripe's line for the id of each of ours.
 */
export async function pushItems(
  stripe: Stripe,
  invoice: NativeInvoice,
  draft: Stripe.Invoice,
  key: string,
): Promise<Map<string, Stripe.InvoiceLineItem>> {
  const wanted = new Map(itemsOf(invoice).map((item) => [sha256(JSON.stringify(item)).slice(0, 32), item]));
  const missing = new Map(wanted);
  let present = await listLines(stripe, draft.id);
  for (const line of present) {
    const itemId = line.parent?.invoice_item_details?.invoice_item;
    if (!missing.delete(line.metadata[MARK] ?? '') && itemId) await stripe.invoiceItems.del(itemId);
  }
  const place = {
    invoice: draft.id,
    customer: idOf(draft.customer),
    currency: draft.currency,
    discountable: false,
  };
  for (const [mark, { params }] of missing)
    await stripe.invoiceItems.create(
      { ...params, ...place, metadata: { [MARK]: mark } },
      { idempotencyKey: `${key}-${draft.id}-${mark}` },
    );

  if (missing.size > 0) present = await listLines(stripe, draft.id);
  return new Map(
    present.flatMap((line) => {
      const lineId = wanted.get(line.metadata[MARK] ?? '')?.lineId;
      return lineId ? [[lineId, line] as const] : [];
    }),
  );
}
