import type { ProviderName } from '../../../../platform/ids.js';
import type { NativeInvoice } from '../invoice.js';
import { type AppPages, PASSIVE, type PaymentApp } from './app.js';
import { stripeApp } from './stripe/app.js';

/** Collects nothing. The merchant's own system may hold an invoice at two hooks, and reports its payment. */
const manualApp: PaymentApp = {
  conduct: ({ workflow }) => ({
    ...PASSIVE,
    waitsForDraftSync: workflow.draftSyncHook,
    waitsForIssuingSync: workflow.issuingSyncHook,
  }),
};

/** Pretends to charge. The first charges go as the workflow says, and the next succeeds. */
const sandboxApp: PaymentApp = {
  conduct: ({ workflow, charges }) => ({
    ...PASSIVE,
    isCharged: true,
    verdict: charges > workflow.sandboxAttempts ? 'PAID' : workflow.sandboxOutcome,
  }),
  hasPaymentMethod: () => Promise.resolve(true),
};

const APPS = { MANUAL: manualApp, SANDBOX: sandboxApp, STRIPE: stripeApp };

export function appOf({ workflow }: Pick<NativeInvoice, 'workflow'>): PaymentApp {
  return APPS[workflow.paymentApp];
}

export function pagesAt(provider: ProviderName): AppPages | undefined {
  return Object.values(APPS).find(({ pages }) => pages?.provider === provider)?.pages;
}
