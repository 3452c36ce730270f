import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import type { Translation } from '../../platform/runtime/fact.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import type { AnyFact, Kind } from '../facts/index.js';
import type { TranslationOptions } from '../provider.js';
import { absence, family, id, read } from '../reading.js';
import { translatePrice, translateProduct } from './catalog.js';
import { translateCustomer } from './customers.js';
import { translateCreditNote, translateInvoice } from './invoices.js';
import { translateCharge, translateCheckout, translateInvoicePayment, translateRefund } from './payments.js';
import { translateWithPrevious } from './previous.js';
import { partsOf, seconds, stripeId, type Translator, translator } from './reading.js';
import { translateSubscription } from './subscriptions.js';

/** A `final` deletion outlasts every copy. Products and prices may take the id of one that was deleted. */
function gone(kind: Kind, { final = false } = {}): Translator {
  return translator(z.object({ id }), (object, { sentAt }) => [
    absence(kind, stripeId(object.id), final ? LATEST_INSTANT : sentAt),
  ]);
}

function both(first: Translator, second: Translator): Translator {
  return (payload, envelope) => [...first(payload, envelope), ...second(payload, envelope)];
}

// Stripe sends no `fetched` or `missing` events. Sync and follow-up fetches make them.
const TRANSLATORS = new Map<string, Translator>([
  ...family('customer', 'created updated fetched', translateCustomer),
  ['customer.deleted', both(translateCustomer, gone('account', { final: true }))],
  ['customer.missing', gone('account')],
  ...family('product', 'created updated fetched', translateProduct),
  ['product.deleted', both(translateProduct, gone('plan'))],
  ['product.missing', gone('plan')],
  ...family('price', 'created updated fetched', translatePrice),
  ['price.deleted', both(translatePrice, gone('price'))],
  ['price.missing', gone('price')],
  ...family(
    'customer.subscription',
    'created updated deleted paused resumed trial_will_end pending_update_applied pending_update_expired fetched',
    translateSubscription,
  ),
  ['customer.subscription.missing', gone('subscription')],
  ...family(
    'invoice',
    'created updated finalized finalization_failed sent paid overpaid overdue will_be_due voided marked_uncollectible ' +
      'payment_succeeded payment_failed payment_action_required payment_attempt_required fetched',
    translateInvoice,
  ),
  ['invoice.deleted', gone('invoice', { final: true })],
  ['invoice.missing', gone('invoice')],
  ['invoice_payment.paid', translateInvoicePayment],
  ...family('charge', 'pending succeeded failed captured expired updated refunded fetched', translateCharge),
  ...family('refund', 'created updated failed fetched', translateRefund),
  ['charge.refund.updated', translateRefund],
  ...family('credit_note', 'created updated voided fetched', translateCreditNote),
  ...family(
    'checkout.session',
    'completed expired async_payment_succeeded async_payment_failed fetched',
    translateCheckout,
  ),
]);

const typeSchema = z.object({ type: z.string() });
const createdSchema = z.object({ created: seconds });

export function translate(payload: JsonObject, options: TranslationOptions): Translation<AnyFact> | null {
  const toFacts = TRANSLATORS.get(read(typeSchema, payload).type);
  if (!toFacts) return null;
  const sentAt = read(createdSchema, payload).created;
  const envelope = { ...options, action: partsOf(payload).action, sentAt };
  return { envelopeTime: sentAt, facts: translateWithPrevious(toFacts, payload, envelope) };
}
