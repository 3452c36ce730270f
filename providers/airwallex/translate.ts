import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import type { Translation } from '../../platform/runtime/fact.js';
import type { AnyFact, Kind } from '../facts/index.js';
import type { TranslationOptions } from '../provider.js';
import { absence, family, id, read, timestamp } from '../reading.js';
import { translatePrice, translateProduct } from './catalog.js';
import { translateCreditNote, translateInvoice, translateLines } from './invoices.js';
import { translateItems } from './items.js';
import { translateCheckout, translateTransaction } from './payments.js';
import { airwallexId, resourceIn, time, type Translator, translator } from './reading.js';
import { translateCustomer, translateSubscription } from './subscriptions.js';
import { translateAggregationFailure } from './usage.js';

function gone(...kinds: Kind[]): Translator {
  return translator(z.object({ id }), (object, { sentAt }) =>
    kinds.map((kind) => absence(kind, airwallexId(object.id), sentAt)),
  );
}

// Airwallex sends no `fetched` or `missing` events. Sync and follow-up fetches make them.
const TRANSLATORS = new Map<string, Translator>([
  ...family(
    'subscription',
    'created in_trial active unpaid modified updated cancelled fetched',
    translateSubscription,
  ),
  ['subscription.missing', gone('subscription')],
  ['subscription_items.fetched', translateItems],
  ...family(
    'invoice',
    'created updated finalized voided payment.paid sent paid payment_failed payment_attempt_failed fetched',
    translateInvoice,
  ),
  ['invoice.missing', gone('invoice', 'purchase')],
  ['invoice_lines.fetched', translateLines],
  ...family('billing_transaction', 'created succeeded failed cancelled fetched', translateTransaction),
  ...family('billing_checkout', 'created completed cancelled fetched', translateCheckout),
  ...family('credit_note', 'created finalized voided fetched', translateCreditNote),
  ['credit_note.missing', gone('creditNote')],
  ['usage_event.aggregation_failed', translateAggregationFailure],
  ['billing_customer.fetched', translateCustomer],
  ['billing_customer.missing', gone('account')],
  ['product.fetched', translateProduct],
  ['price.fetched', translatePrice],
]);

const nameSchema = z.object({ name: z.string() });
const sentSchema = z.object({ created_at: timestamp });

export function translate(payload: JsonObject, options: TranslationOptions): Translation<AnyFact> | null {
  const { name } = read(nameSchema, payload);
  const toFacts = TRANSLATORS.get(name);
  if (!toFacts) return null;
  const sentAt = read(sentSchema, { created_at: payload.created_at ?? payload.createdAt }).created_at;
  return {
    // The event's time is already each fact's version, so the object's own time is what is left to settle a tie.
    envelopeTime: time.safeParse(resourceIn(payload).updated_at).data ?? sentAt,
    facts: toFacts(payload, { ...options, action: name.slice(name.indexOf('.') + 1), sentAt }),
  };
}
