import { InputReview } from '../../../../platform/input-review.js';
import type { Cause } from '../lifecycle/effects.js';
import type { InvoiceFlow } from '../lifecycle/flow.js';
import { requireTrigger } from './act.js';
import { NO_SUCH_LINE } from './edit.js';
import type { InvoiceDeleteInput, InvoiceVoidInput } from './types.js';

export function deleteDraft(flow: InvoiceFlow, input: InvoiceDeleteInput): Promise<void> {
  requireTrigger(flow, 'DELETE', 'be deleted');
  return flow.fire('DELETE', readFates(flow, input));
}

export function voidInvoice(flow: InvoiceFlow, input: InvoiceVoidInput): Promise<void> {
  requireTrigger(flow, 'VOID', 'be voided');
  const cause = readFates(flow, input);
  flow.change({ voidReason: input.reason ?? null });
  return flow.fire('VOID', cause);
}

function readFates(
  { invoice }: InvoiceFlow,
  { lines, overrides, nextInvoiceAt, reason }: InvoiceVoidInput,
): Cause {
  const review = new InputReview(['input']);
  review.text('reason', reason, 1000);
  const fates = new Map(invoice.lines.map(({ id }) => [id, lines]));
  overrides?.forEach(({ lineId, fate }, index) => {
    review.within('overrides', index).check(fates.has(lineId), 'lineId', NO_SUCH_LINE, 'NOT_FOUND');
    fates.set(lineId, fate);
  });
  const returnedLineIds = new Set([...fates].filter(([, fate]) => fate === 'PENDING').map(([id]) => id));
  review.check(
    returnedLineIds.size === 0 || invoice.credited === '0',
    'lines',
    'Part of this invoice has been credited, so billing its lines again would charge that part too. Discard them.',
    'CONFLICT',
  );
  review.conclude();
  return { returnedLineIds, nextInvoiceAt };
}
