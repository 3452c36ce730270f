import type { JsonObject } from '../../platform/json.js';

// Objects in the shapes that Polar sends. Each takes the time at which it was made, and any fields to replace.

export type PolarObject = JsonObject & { id: string };

export const SELLER = { organization_id: 'org_seller' };

export function nulls(names: string): Record<string, null> {
  return Object.fromEntries(names.split(' ').map((name) => [name, null]));
}

export function polarEvent(
  type: string,
  data: JsonObject,
  timestamp: unknown = data.modified_at ?? data.created_at,
): JsonObject {
  return { type, timestamp, api_version: '2026-10', data };
}

export function polarObject(id: string, at: string, fields: JsonObject = {}): PolarObject {
  return { id, created_at: at, modified_at: null, ...fields };
}

export function polarCustomer(id: string, at: string, fields: JsonObject): PolarObject {
  return polarObject(id, at, {
    ...SELLER,
    ...nulls('external_id name billing_name billing_address tax_id deleted_at first_user_event_at'),
    type: 'individual',
    metadata: {},
    email: `${id}@example.com`,
    email_verified: true,
    avatar_url: 'https://example.com/avatar.png',
    ...fields,
  });
}

export function polarPrice(id: string, at: string, fields: JsonObject): PolarObject {
  const usual = { source: 'catalog', price_currency: 'usd', tax_behavior: null, is_archived: false };
  return polarObject(id, at, { ...usual, ...fields });
}

/** The fields that a product also has inside an order. It is a monthly one. */
export function polarOrderedProduct(id: string, at: string, fields: JsonObject): PolarObject {
  return polarObject(id, at, {
    ...SELLER,
    ...nulls('description trial_interval trial_interval_count meter_interval meter_interval_count'),
    visibility: 'public',
    is_recurring: true,
    is_archived: false,
    recurring_interval: 'month',
    recurring_interval_count: 1,
    metadata: {},
    ...fields,
  });
}

export function polarProduct(ordered: PolarObject, fields: JsonObject): PolarObject {
  return { ...ordered, is_deletable: false, benefits: [], medias: [], attached_custom_fields: [], ...fields };
}

/** The fields that a subscription also has inside a customer's state. */
export function polarListedSubscription(id: string, at: string, fields: JsonObject): PolarObject {
  return polarObject(id, at, {
    ...nulls('trial_start trial_end canceled_at ends_at discount_id seats units'),
    status: 'active',
    currency: 'usd',
    recurring_interval: 'month',
    current_period_start: at,
    cancel_at_period_end: false,
    started_at: at,
    metadata: {},
    meters: [],
    ...fields,
  });
}

export function polarSubscription(
  listed: PolarObject,
  customer: PolarObject,
  fields: JsonObject,
): PolarObject {
  return {
    ...listed,
    ...nulls('ended_at customer_cancellation_reason customer_cancellation_comment checkout_id discount'),
    ...nulls('current_meter_period_start current_meter_period_end paused_at resumes_at pending_update'),
    recurring_interval_count: 1,
    pause_at_period_end: false,
    customer_id: customer.id,
    customer,
    ...fields,
  };
}

export function polarOrderItem(id: string, at: string, fields: JsonObject): PolarObject {
  return polarObject(id, at, {
    ...nulls('start_timestamp end_timestamp'),
    tax_amount: 0,
    proration: false,
    ...fields,
  });
}

/** A paid one, with no discount or tax. */
export function polarOrder(
  id: string,
  at: string,
  customer: PolarObject,
  total: number,
  fields: JsonObject,
): PolarObject {
  return polarObject(id, at, {
    ...nulls('seats units subscription_id subscription checkout_id receipt_number platform_fee_currency'),
    ...nulls('discount_id discount'),
    status: 'paid',
    paid: true,
    currency: 'usd',
    subtotal_amount: total,
    discount_amount: 0,
    net_amount: total,
    tax_amount: 0,
    total_amount: total,
    applied_balance_amount: 0,
    due_amount: total,
    refunded_amount: 0,
    refunded_tax_amount: 0,
    refundable_amount: total,
    refundable_tax_amount: 0,
    platform_fee_amount: 0,
    billing_reason: 'subscription_create',
    billing_name: customer.name,
    billing_address: customer.billing_address,
    is_invoice_generated: false,
    metadata: {},
    customer_id: customer.id,
    customer,
    ...fields,
  });
}
