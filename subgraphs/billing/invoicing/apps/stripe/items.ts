import type Stripe from 'stripe';
import { groupBy } from '../../../../../platform/collections.js';
import { Decimal } from '../../../../../platform/money/decimal.js';
import { sha256 } from '../../../../../platform/text.js';
import type { Line, NativeInvoice } from '../../invoice.js';
import { netOf } from '../../lines.js';
import type { Workflow } from '../../profiles/workflow.js';
import { behaviorOf } from '../../tax.js';
import { balanceLines } from '../../totals.js';
import { taxViews } from '../../views.js';
import { toStripeAmount } from './amounts.js';
import { idOf } from './client.js';

export function isTaxedByStripe({ taxEnabled, stripeTax }: Workflow): boolean {
  return taxEnabled && stripeTax;
}

const NOT_TAXABLE = 'txcd_00000000';
const MARK = 'tollgraph_item';
const MAX_ITEMS = 250;

interface Item {
  lineId: string | null;
  params: Stripe.InvoiceItemCreateParams & { amount: number };
  /** The items that it stands for, where they were too many. */
  parts?: Item[];
}

export interface PushedLine {
  id: string;
  /** In Stripe's minor units. */
  tax: number;
}

/** Past the room that there is, lines that are taxed alike share an item. */
function fitted(lines: Item[], room: number): Item[] {
  if (lines.length <= room) return lines;
  const kindOf = ({ params }: Item): string =>
    [params.tax_behavior, params.tax_code, params.amount < 0].join();
  const kept = Math.max(room - groupBy(lines, kindOf).size, 0);
  const merged = [...groupBy(lines.slice(kept), kindOf).values()].map((parts): Item => {
    const [first] = parts as [Item];
    const amount = parts.reduce((total, { params }) => total + params.amount, 0);
    const params = { ...first.params, amount, description: `${parts.length} more items`, period: undefined };
    return parts.length === 1 ? first : { lineId: null, params, parts };
  });
  return [...lines.slice(0, kept), ...merged];
}

/** Running totals are rounded instead of the shares, so the shares add up to the item's tax. */
function pushedLines(item: Item, { id, taxes }: Stripe.InvoiceLineItem): [string, PushedLine][] {
  const tax = (taxes ?? []).reduce((total, { amount }) => total + amount, 0);
  const taxUpTo = (amount: number): number =>
    new Decimal(tax)
      .times(amount)
      .dividedBy(item.params.amount || 1)
      .round()
      .toNumber();
  let passed = 0;
  return (item.parts ?? [item]).flatMap(({ lineId, params }) => {
    const before = taxUpTo(passed);
    passed += params.amount;
    return lineId === null ? [] : [[lineId, { id, tax: taxUpTo(passed) - before }]];
  });
}

/** One item for each line and for each added tax. The balance is left out until the invoice has its number. */
function itemsOf(invoice: NativeInvoice): Item[] {
  const { currency, workflow } = invoice;
  const byStripe = isTaxedByStripe(workflow);
  const taxOf = (line: Line): Stripe.InvoiceItemCreateParams => ({
    tax_behavior: behaviorOf(line, workflow) === 'INCLUSIVE' ? 'inclusive' : 'exclusive',
    tax_code: line.fixedRate === null ? NOT_TAXABLE : (line.tax?.stripeCode ?? undefined),
  });
  const itemOf = (line: Line): Item => {
    const { id, name, quantity, period, details } = line;
    const counted = new Decimal(quantity).eq(1) ? name : `${name} × ${quantity}`;
    const code = details.find(({ couponCode }) => couponCode)?.couponCode;
    const params = {
      amount: toStripeAmount(netOf(line), currency),
      description: code === undefined ? counted : `${counted} (coupon ${code})`,
      period:
        period?.to == null
          ? undefined
          : { start: Math.floor(period.from / 1000), end: Math.floor(period.to / 1000) },
      ...(byStripe && taxOf(line)),
    };
    return { lineId: id, params };
  };
  const taxes = (byStripe ? [] : taxViews(invoice.lines, currency))
    .filter(({ behavior }) => behavior === 'EXCLUSIVE')
    .map(({ name, percent, amount }): Item => ({
      lineId: null,
      params: { amount: toStripeAmount(amount.amount, currency), description: `${name} ${percent ?? ''}%` },
    }));
  const balance = invoice.number === null ? [] : balanceLines(invoice);
  // The balance has its place from the start, so that a draft is taxed as the invoice will be.
  return [
    ...fitted(invoice.lines.map(itemOf), MAX_ITEMS - taxes.length - 1),
    ...balance.map(itemOf),
    ...taxes,
  ];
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
): Promise<Map<string, PushedLine>> {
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
      const item = wanted.get(line.metadata[MARK] ?? '');
      return item ? pushedLines(item, line) : [];
    }),
  );
}
