import type { NativeInvoice } from '../invoice.js';
import type { PaymentAppName } from '../profiles/workflow.js';
import type { PaymentApp } from './app.js';
import { manualApp } from './manual.js';
import { sandboxApp } from './sandbox.js';

const APPS: Record<PaymentAppName, PaymentApp> = {
  MANUAL: manualApp,
  SANDBOX: sandboxApp,
  STRIPE: manualApp,
};

export function appOf({ workflow }: NativeInvoice): PaymentApp {
  return APPS[workflow.paymentApp];
}
