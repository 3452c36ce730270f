import { PASSIVE, type PaymentApp } from './app.js';

/** Pretends to charge. The first charge goes as the workflow says, and a retry succeeds. */
export const sandboxApp: PaymentApp = {
  conduct: ({ workflow, charges }) => ({
    ...PASSIVE,
    isCharged: true,
    verdict: charges > 1 ? 'PAID' : workflow.sandboxOutcome,
  }),
};
