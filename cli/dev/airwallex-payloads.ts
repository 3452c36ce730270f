import type { JsonObject } from '../../platform/json.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';

// Objects in the shapes that Airwallex sends from 2025-06-16 on. Each takes any fields to replace.

export function airwallexTime(at: Instant): string {
  return formatInstant(at).replace('.000Z', '+0000');
}

export function airwallexEvent(id: string, name: string, data: JsonObject, at: Instant): JsonObject {
  return { id, name, account_id: 'acct_1', created_at: airwallexTime(at), data };
}

export function airwallexObject(id: string, at: Instant, fields: JsonObject): JsonObject {
  return { id, created_at: airwallexTime(at), updated_at: airwallexTime(at), ...fields };
}

const MONTHLY = { period: 1, period_unit: 'MONTH' };

export function airwallexPrice(
  id: string,
  product: { id: string; name: string },
  fields: JsonObject,
): JsonObject {
  return {
    id,
    product_id: product.id,
    product: { ...product, active: true },
    currency: 'USD',
    pricing_model: 'PER_UNIT',
    recurring: MONTHLY,
    ...fields,
  };
}

export function airwallexSubscription(id: string, at: Instant, fields: JsonObject): JsonObject {
  return airwallexObject(id, at, {
    status: 'ACTIVE',
    cancel_at_period_end: false,
    recurring: MONTHLY,
    ...fields,
  });
}

export function airwallexInvoice(id: string, at: Instant, fields: JsonObject): JsonObject {
  const unpaid = { status: 'FINALIZED', payment_status: 'UNPAID' };
  return airwallexObject(id, at, { ...unpaid, currency: 'USD', total_tax_amount: 0, ...fields });
}

export function airwallexTransaction(id: string, at: Instant, fields: JsonObject): JsonObject {
  return airwallexObject(id, at, { type: 'PAYMENT', status: 'SUCCEEDED', currency: 'USD', ...fields });
}
