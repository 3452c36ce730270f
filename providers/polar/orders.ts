import { z } from 'zod';
import { isPresent, unique } from '../../platform/collections.js';
import { Decimal, sum } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type {
  Belonging,
  CheckoutStatus,
  InvoiceData,
  InvoiceStatus,
  PaymentStatus,
} from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  count,
  currency,
  customerKeyIn,
  exactNumber,
  flag,
  id,
  metadata,
  optionalId,
  statusTable,
  statusWord,
  text,
  textOrNull,
} from '../reading.js';
import { customerSchema, embeddedCustomerFacts } from './customers.js';
import { discounted, discountsOf } from './discounts.js';
import { disputeFacts, disputeSchema } from './disputes.js';
import { namedProductFact, productFacts, productSchema } from './products.js';
import {
  address,
  copyOf,
  createdAtOf,
  entity,
  type Envelope,
  given,
  minorUnits,
  moneyOf,
  optionalMoney,
  time,
  translator,
  withTax,
} from './reading.js';
import { subscriptionFacts, subscriptionSchema } from './subscriptions.js';

const orderStatus = statusTable<InvoiceStatus>({
  draft: 'DRAFT',
  pending: 'ISSUED',
  void: 'VOIDED',
  paid: 'PAID',
  partially_refunded: 'PAID',
  refunded: 'PAID',
});

const refundStatus = statusTable<PaymentStatus>({
  pending: 'PENDING',
  succeeded: 'SUCCEEDED',
  failed: 'FAILED',
  canceled: 'CANCELED',
});

const checkoutStatus = statusTable<CheckoutStatus>({
  open: 'OPEN',
  confirmed: 'PROCESSING',
  expired: 'EXPIRED',
  failed: 'FAILED',
  succeeded: 'COMPLETED',
});

const sale = entity.extend({ status: statusWord, customer_id: optionalId, subscription_id: optionalId });

const orderSchema = sale.extend({
  ...discounted.shape,
  currency,
  total_amount: exactNumber,
  subtotal_amount: minorUnits,
  discount_amount: minorUnits,
  net_amount: minorUnits,
  tax_amount: minorUnits,
  applied_balance_amount: minorUnits,
  due_amount: minorUnits,
  refunded_amount: minorUnits,
  refunded_tax_amount: minorUnits,
  platform_fee_amount: minorUnits,
  platform_fee_currency: currency.nullish(),
  invoice_number: text,
  billing_reason: text,
  billing_name: textOrNull,
  billing_address: address,
  description: text,
  seats: count,
  units: count,
  product_id: optionalId,
  metadata,
  custom_field_data: metadata,
  items: z
    .array(
      z.object({
        id,
        label: textOrNull,
        amount: exactNumber,
        tax_amount: minorUnits,
        proration: flag,
        product_price_id: optionalId,
        start_timestamp: time,
        end_timestamp: time,
      }),
    )
    .nullish(),
  customer: customerSchema.nullish(),
  product: productSchema.nullish(),
  subscription: subscriptionSchema.nullish(),
});

type Order = z.infer<typeof orderSchema>;
type Copy = ReturnType<typeof copyOf>;

export const translateOrder = translator(orderSchema, (read, envelope) => {
  const { customer, product, subscription } = read;
  const order = {
    ...read,
    customer_id: read.customer_id ?? customer?.id,
    subscription_id: read.subscription_id ?? subscription?.id,
    product_id: read.product_id ?? product?.id,
  };
  const { status, rank } = orderStatus(order.status);
  const copy = { ...copyOf(order, FULL_SOURCE, envelope), rank };
  return [
    ...embeddedCustomerFacts(customer, envelope),
    ...(order.product_id ? [namedProductFact(order.product_id, envelope)] : []),
    ...productFacts(product, 'order', envelope),
    ...(subscription
      ? subscriptionFacts(
          { ...subscription, customer_id: subscription.customer_id ?? order.customer_id },
          'order',
          envelope,
        )
      : []),
    { kind: 'invoice', ...copy, data: { ...invoiceOf(order, envelope), status } },
    ...(status === 'PAID'
      ? [...paidFacts('invoice', copy, envelope), ...paymentFacts(order, copy, envelope)]
      : []),
    ...(order.subscription_id || product?.is_recurring ? [] : purchaseFacts(order, copy, envelope)),
  ];
});

function belongingOf(object: z.infer<typeof sale>, { idOf }: Envelope): Partial<Belonging> {
  return { accountId: given(object.customer_id, idOf), subscriptionId: given(object.subscription_id, idOf) };
}

function invoiceOf(order: Order, envelope: Envelope): Partial<InvoiceData> {
  const inCurrency = (amount: string | null | undefined): Money | null =>
    optionalMoney(amount, order.currency, envelope);
  const { billing_name, billing_address = null, customer } = order;
  return {
    ...belongingOf(order, envelope),
    customerKey: customerKeyIn(order.metadata, envelope.customerKeyNames),
    number: order.invoice_number,
    providerStatus: order.status,
    subtotal: inCurrency(order.subtotal_amount),
    discount: inCurrency(order.discount_amount),
    net: inCurrency(order.net_amount),
    tax: inCurrency(order.tax_amount),
    total: moneyOf(order.total_amount, order.currency, envelope),
    // A credit lowers what is due, so it comes as a negative amount.
    creditApplied: inCurrency(
      given(order.applied_balance_amount, (amount) => new Decimal(0).minus(amount).toFixed()),
    ),
    amountDue: inCurrency(order.due_amount),
    refunded: inCurrency(
      given(order.refunded_amount, (amount) => withTax(amount, order.refunded_tax_amount)),
    ),
    refundedTax: inCurrency(order.refunded_tax_amount),
    fee: optionalMoney(order.platform_fee_amount, order.platform_fee_currency ?? order.currency, envelope),
    lines: (order.items ?? []).map((item) => ({
      id: envelope.idOf(item.id),
      name: item.label,
      quantity: null,
      period:
        item.start_timestamp == null ? null : { from: item.start_timestamp, to: item.end_timestamp ?? null },
      total: moneyOf(item.amount, order.currency, envelope),
      tax: inCurrency(item.tax_amount),
      isProration: item.proration ?? null,
      // A credit is for the product that was left, which the order does not name.
      planRefs: [item.product_price_id, item.amount.startsWith('-') ? null : order.product_id].filter(
        isPresent,
      ),
    })),
    billedTo: {
      name: billing_name ?? customer?.billing_name ?? customer?.name ?? null,
      email: customer?.email ?? null,
      address: billing_address,
      taxId: customer?.tax_id ?? null,
    },
    billingReason: order.billing_reason,
    description: order.description,
    seats: order.seats,
    discounts: discountsOf(order, envelope),
    customFields: order.custom_field_data,
    metadata: order.metadata,
    createdAt: createdAtOf(order),
    issuedAt: order.status === 'draft' ? null : createdAtOf(order),
  };
}

/** No event tells of payments, so a paid order stands for the one that paid it, under its own id. */
function paymentFacts(order: Order, copy: Copy, envelope: Envelope): AnyFact[] {
  const collected = sum([order.total_amount, order.applied_balance_amount ?? '0']);
  const data = {
    ...belongingOf(order, envelope),
    invoiceId: copy.id,
    status: 'SUCCEEDED',
    amount: moneyOf(collected.toFixed(), order.currency, envelope),
    reason: order.billing_reason,
    metadata: order.metadata,
    createdAt: createdAtOf(order),
  } as const;
  return collected.gt(0) ? [{ kind: 'payment', ...copy, data }, ...paidFacts('payment', copy, envelope)] : [];
}

/** A product is sold either once or by subscription, so its own id names what was bought. */
function purchaseFacts(order: Order, copy: Copy, envelope: Envelope): AnyFact[] {
  const priceIds = (order.items ?? []).map(({ product_price_id }) => product_price_id);
  const planRefs = unique([...priceIds, order.product_id].filter(isPresent));
  const data = {
    accountId: given(order.customer_id, envelope.idOf),
    invoiceId: copy.id,
    paymentId: copy.id,
    customerKey: customerKeyIn(order.metadata, envelope.customerKeyNames),
    items: [{ planRefs, quantity: (order.seats ?? order.units)?.toString() ?? null }],
    isPaid: orderStatus(order.status).status === 'PAID',
    isRefunded: order.status === 'refunded',
    createdAt: createdAtOf(order),
  };
  return [{ kind: 'purchase', ...copy, data }, ...paidFacts('purchase', copy, envelope)];
}

/** Only the time of `order.paid` itself says when an order was paid. */
function paidFacts(
  kind: 'invoice' | 'payment' | 'purchase',
  { id: orderId }: Copy,
  envelope: Envelope,
): AnyFact[] {
  if (envelope.action !== 'paid' || envelope.sentAt === 0) return [];
  return [
    { kind, id: orderId, source: 'paid', objectTime: 0, data: { paidAt: Math.floor(envelope.sentAt) } },
  ];
}

export const translateRefund = translator(
  sale.extend({
    order_id: optionalId,
    currency,
    amount: exactNumber,
    tax_amount: minorUnits,
    reason: text,
    dispute: disputeSchema.nullish(),
  }),
  (refund, envelope) => {
    const { status, rank } = refundStatus(refund.status);
    const orderId = given(refund.order_id, envelope.idOf);
    const data = {
      ...belongingOf(refund, envelope),
      invoiceId: orderId,
      paymentId: orderId,
      status,
      providerStatus: refund.status,
      amount: moneyOf(withTax(refund.amount, refund.tax_amount), refund.currency, envelope),
      tax: optionalMoney(refund.tax_amount, refund.currency, envelope),
      reason: refund.reason,
      createdAt: createdAtOf(refund),
    };
    return [
      { kind: 'refund', ...copyOf(refund, FULL_SOURCE, envelope), rank, data },
      ...(refund.dispute ? disputeFacts(refund.dispute, envelope) : []),
    ];
  },
);

/** The second is the older name. */
export const CHECKOUT_KEY_FIELDS = ['external_customer_id', 'customer_external_id'];

export const translateCheckout = translator(
  sale.extend({
    external_customer_id: text,
    customer_external_id: text,
    metadata,
    currency: currency.nullish(),
    total_amount: minorUnits,
    product_id: optionalId,
    product_price_id: optionalId,
    expires_at: time,
  }),
  (checkout, envelope) => {
    const { status, rank } = checkoutStatus(checkout.status);
    const data = {
      ...belongingOf(checkout, envelope),
      customerKey:
        customerKeyIn(checkout.metadata, envelope.customerKeyNames) ??
        customerKeyIn(checkout, CHECKOUT_KEY_FIELDS),
      status,
      providerStatus: checkout.status,
      total: optionalMoney(checkout.total_amount, checkout.currency, envelope),
      planRefs: [checkout.product_price_id, checkout.product_id].filter(isPresent),
      createdAt: createdAtOf(checkout),
      expiresAt: checkout.expires_at,
    };
    return [{ kind: 'checkout', ...copyOf(checkout, FULL_SOURCE, envelope), rank, data }];
  },
);
