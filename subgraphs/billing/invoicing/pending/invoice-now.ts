import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { once } from '../../customers/idempotency/once.js';
import { openInvoice } from '../create.js';
import { lineOf } from '../draft.js';
import { MAX_LINES } from '../line-input.js';
import { lineSource } from '../line-source.js';
import { termsFor } from '../profiles/queries.js';
import { pendingOf, removePending } from './queue.js';
import type { InvoicePendingLinesInput } from './types.js';

/** Gives the ids of the new invoices. */
export function invoicePendingLines(runtime: Runtime, input: InvoicePendingLinesInput): Promise<string[]> {
  const { customerKey, asOf, lineIds } = input;
  const review = new InputReview(['input']);
  review.names('lineIds', lineIds, MAX_LINES);
  review.check((asOf ?? -Infinity) <= runtime.clock.now(), 'asOf', "`asOf` can't be in the future.");
  review.conclude();
  return runtime.database.write((tx) =>
    once(runtime, tx, { operation: 'invoicePendingLines', customerKey, input }, () =>
      invoiceNow(runtime, tx, input),
    ),
  );
}

async function invoiceNow(
  runtime: Runtime,
  tx: Transaction,
  input: InvoicePendingLinesInput,
): Promise<string[]> {
  const { customerKey, lineIds } = input;
  const asOf = input.asOf ?? runtime.clock.now();
  const oneOffs = (await pendingOf(tx, customerKey)).filter(({ id, invoiceAt }) =>
    lineIds ? lineIds.includes(id) : invoiceAt <= asOf,
  );
  const missing = lineIds?.findIndex((id) => !oneOffs.some((row) => row.id === id)) ?? -1;
  if (missing >= 0)
    throw rejection(
      'NOT_FOUND',
      ['input', 'lineIds', String(missing)],
      'No such one-off line is waiting for this customer.',
    );
  await removePending(
    runtime,
    tx,
    customerKey,
    oneOffs.map(({ id }) => id),
  );

  const progressive =
    input.progressiveBilling ?? (await termsFor(tx, customerKey)).workflow.progressiveBilling;
  const batches = lineIds
    ? []
    : await runtime.hooks.only(lineSource).takeDue(runtime, tx, customerKey, { asOf, progressive });
  const ids: string[] = [];
  for (const currency of unique([...batches, ...oneOffs].map((part) => part.currency))) {
    const lines = [
      ...batches
        .filter((batch) => batch.currency === currency)
        .flatMap((batch) => batch.lines.map((line) => lineOf(line))),
      ...oneOffs.filter((row) => row.currency === currency).map(({ line }) => line),
    ];
    const invoice = await openInvoice(runtime, tx, { customerKey, currency, lines });
    if (invoice) ids.push(invoice.id);
  }
  return ids;
}
