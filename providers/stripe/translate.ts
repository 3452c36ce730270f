import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import type { Translation } from '../../platform/runtime/fact.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import type { AnyFact, Kind } from '../facts/index.js';
import type { TranslationOptions } from '../provider.js';
import { absence, family, id, PayloadError, read } from '../reading.js';
import { translatePrice, translateProduct } from './catalog.js';
import { translateCheckout } from './checkouts.js';
import { translateCustomer } from './customers.js';
import { translateDispute } from './disputes.js';
import { translateCreditNote, translateInvoice } from './invoices.js';
import { translateCharge, translateInvoicePayment, translateRefund } from './payments.js';
import { translateWithPrevious } from './previous.js';
import { partsOf, seconds, stripeId, type Translator, translator } from './reading.js';
import { translateSubscription } from './subscriptions.js';
import { thinEventSchema, thinPartsOf } from './thin.js';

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
  // A follow-up fetches the customer, which says which tax ids are left.
  ...family<Translator>('customer.tax_id', 'created updated deleted', () => []),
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
  ...family('invoice_payment', 'paid fetched', translateInvoicePayment),
  ...family('charge', 'pending succeeded failed captured expired updated refunded fetched', translateCharge),
  ...family(
    'charge.dispute',
    'created updated closed funds_withdrawn funds_reinstated fetched',
    translateDispute,
  ),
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
const envelopeSchema = z.object({ created: seconds, prompted_by: z.string().optional() });

/** What can't be fetched once it is deleted. A deleted subscription is only canceled. */
const THIN_DELETIONS = new Map([
  ['customer', gone('account', { final: true })],
  ['invoice', gone('invoice', { final: true })],
  ['product', gone('plan')],
  ['price', gone('price')],
]);

/** Apart from a deletion, it tells nothing itself. A follow-up fetches its object. */
function translateThin(payload: JsonObject, options: TranslationOptions): Translation<AnyFact> | null {
  const parts = thinPartsOf(payload);
  if (!parts) return null;
  if (options.stripeKeyMode === undefined)
    throw new PayloadError(
      'related_object: A thin event holds no object. Set STRIPE_API_KEY and replay it, or send snapshot events.',
    );
  const { created: sentAt, related_object: object } = read(thinEventSchema, payload);
  const toFacts = parts.action === 'deleted' ? THIN_DELETIONS.get(parts.family) : undefined;
  const facts = toFacts?.({ data: { object } }, { ...options, action: parts.action, sentAt });
  return { envelopeTime: sentAt, facts: facts ?? [] };
}

export function translate(payload: JsonObject, options: TranslationOptions): Translation<AnyFact> | null {
  if (payload.livemode === false && options.stripeKeyMode === 'live') return null;
  const toFacts = TRANSLATORS.get(read(typeSchema, payload).type);
  if (!toFacts) return translateThin(payload, options);
  const { created: sentAt, prompted_by: action = partsOf(payload).action } = read(envelopeSchema, payload);
  const envelope = { ...options, action, sentAt };
  return { envelopeTime: sentAt, facts: translateWithPrevious(toFacts, payload, envelope) };
}
