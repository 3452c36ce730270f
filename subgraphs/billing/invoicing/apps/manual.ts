import { PASSIVE, type PaymentApp } from './app.js';

/** Collects nothing. The merchant's own system may hold an invoice at two hooks, and reports its payment. */
export const manualApp: PaymentApp = {
  conduct: ({ workflow }) => ({
    ...PASSIVE,
    waitsForDraftSync: workflow.draftSyncHook,
    waitsForIssuingSync: workflow.issuingSyncHook,
  }),
};
