import type { NativeInvoice } from '../invoice.js';
import { PASSIVE, type PaymentApp } from './app.js';
import { stripeApp } from './stripe/app.js';

/** Collects nothing. The merchant's own system may hold an invoice at two hooks, and reports its payment. */
const manualApp: PaymentApp = {
  conduct: ({ workflow }) => ({
    ...PASSIVE,
    waitsForDraftSync: workflow.draftSyncHook,
    waitsForIssuingSync: workflow.issuingSyncHook,
  }),
};

/** Pretends to charge. The first charge goes as the workflow says, and a retry succeeds. */
const sandboxApp: PaymentApp = {
  conduct: ({ workflow, charges }) => ({
    ...PASSIVE,
    isCharged: true,
    verdict: charges > 1 ? 'PAID' : workflow.sandboxOutcome,
  }),
};

export function appOf({ workflow }: NativeInvoice): PaymentApp {
  return { MANUAL: manualApp, SANDBOX: sandboxApp, STRIPE: stripeApp }[workflow.paymentApp];
}
