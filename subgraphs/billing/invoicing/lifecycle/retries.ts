import { addDuration } from '../../../../platform/time/duration.js';
import { appOf } from '../apps/registry.js';
import type { InvoiceFlow } from './flow.js';

/** After a failed charge: sets the time of the next, or says once that there is none. */
export function scheduleRetry(flow: InvoiceFlow): void {
  const { invoice, now } = flow;
  const { paymentRetries } = invoice.workflow;
  const { retryAt, retries = 0, hasGivenUp } = invoice;
  // One failure can be heard of twice: in the reply to the charge, and by webhook.
  if (
    paymentRetries.length === 0 ||
    retryAt != null ||
    hasGivenUp ||
    !appOf(invoice).conduct(invoice).isCharged
  )
    return;
  const wait = paymentRetries[retries];
  flow.change(wait === undefined ? { hasGivenUp: true } : { retryAt: addDuration(now, wait) });
  flow.announce(wait === undefined ? 'invoice.retries_exhausted' : 'invoice.retry_scheduled');
}

/** A retry by hand, ahead of time, uses up none of the schedule. */
export function noteRetry(flow: InvoiceFlow): void {
  const { retryAt, retries = 0 } = flow.invoice;
  if (retryAt != null && retryAt <= flow.now) flow.change({ retries: retries + 1 });
  dropRetry(flow);
}

export function dropRetry(flow: InvoiceFlow): void {
  if (flow.invoice.retryAt != null) flow.change({ retryAt: null });
}
