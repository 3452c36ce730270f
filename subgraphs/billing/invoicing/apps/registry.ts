import type { NativeInvoice } from '../invoice.js';
import type { PaymentApp } from './app.js';
import { manualApp } from './manual.js';
import { sandboxApp } from './sandbox.js';
import { stripeApp } from './stripe/app.js';

export function appOf({ workflow }: NativeInvoice): PaymentApp {
  return { MANUAL: manualApp, SANDBOX: sandboxApp, STRIPE: stripeApp }[workflow.paymentApp];
}
