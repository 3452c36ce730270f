import type { NativeInvoice } from '../../invoice.js';
import { chargesOf } from '../../totals.js';
import { critical } from '../../validation.js';
import type { AppCall, PaymentApp, SyncResult } from '../app.js';
import { isStripeConfigured, NOT_CONFIGURED, withStripe } from './client.js';
import { withStripeCustomer } from './customers.js';
import { charge, credit, markPaid, withdraw, writeOff } from './follow-up.js';
import { hasPaymentMethod } from './has-payment-method.js';
import { isTaxedByStripe } from './items.js';
import { stripePages } from './pages.js';
import { type Errand, issue, syncDraft } from './push.js';

/** Stripe never hears of an invoice that charges nothing. */
function handles({ externalIds, lines }: NativeInvoice): boolean {
  return externalIds.invoicing !== null || chargesOf(lines).gt(0);
}

async function perform(errand: Errand, call: AppCall): Promise<SyncResult> {
  switch (call.kind) {
    case 'SYNC_DRAFT':
    case 'ISSUE':
      return withStripeCustomer(errand.runtime, errand.stripe, errand.invoice.customerKey, (customer) =>
        (call.kind === 'ISSUE' ? issue : syncDraft)(errand, customer),
      );
    case 'CREDIT':
      await credit(errand, call);
      return {};
    default:
      await { CHARGE: charge, MARK_PAID: markPaid, WRITE_OFF: writeOff, WITHDRAW: withdraw }[call.kind](
        errand,
      );
      return {};
  }
}

/** Pushes each invoice to Stripe, which collects it. How that went comes back by webhook. */
export const stripeApp: PaymentApp = {
  conduct: (invoice) => ({
    waitsForDraftSync: handles(invoice),
    waitsForIssuingSync: handles(invoice),
    isCharged: invoice.workflow.collectionMethod === 'CHARGE_AUTOMATICALLY',
    verdict: null,
  }),
  taxServiceOf: ({ workflow }) => (isTaxedByStripe(workflow) ? 'Stripe Tax' : null),
  issuesOf(runtime, invoice) {
    if (!handles(invoice) || isStripeConfigured(runtime)) return [];
    return [critical('PAYMENT_APP', 'STRIPE_NOT_CONFIGURED', NOT_CONFIGURED)];
  },
  hasPaymentMethod,
  pages: stripePages,
  provider: {
    handles,
    call: (runtime, invoice, call, key) =>
      withStripe(runtime, (stripe) => perform({ runtime, stripe, invoice, key: `tollgraph-${key}` }, call)),
  },
};
