import { badInput, Rejection, rejection } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { Budget } from '../../../../platform/subgraph/cost/budget.js';
import { once } from '../../customers/idempotency/once.js';
import { declareCustomer, lockCustomer } from '../../customers/save.js';
import type { Invoice, InvoiceLine } from '../../records/invoices/types.js';
import { readCurrency } from '../currency.js';
import type { DraftContent } from '../draft.js';
import type { Line } from '../invoice.js';
import { MAX_LINES, readLines } from '../line-input.js';
import { lineView } from '../views.js';
import { previewInvoice } from './gathering.js';
import { addPending, removePending } from './queue.js';
import { pendingLines } from './tables.js';
import type { InvoiceSimulationInput, PendingLinesCreateInput } from './types.js';

const UNITS_PER_DETAIL = 30;

async function readContent(runtime: Runtime, input: InvoiceSimulationInput): Promise<DraftContent> {
  const review = new InputReview(['input']);
  const currency = await readCurrency(runtime.database.read, review, input);
  review.check(input.lines.length > 0, 'lines', 'Give at least one line.');
  const lines: Line[] = [];
  // It only takes turns: an argument is charged by its size, and a simulation by its result.
  const budget = new Budget();
  for (const line of readLines(review, 'lines', input.lines, currency, runtime.clock.now())) {
    lines.push(line);
    await budget.spend(UNITS_PER_DETAIL * line.details.length);
  }
  review.conclude();
  return { customerKey: input.customerKey, currency, lines };
}

export async function createPendingLines(
  runtime: Runtime,
  input: PendingLinesCreateInput,
): Promise<InvoiceLine[]> {
  const content = await readContent(runtime, input);
  const { customerKey, currency, lines } = content;
  return runtime.database.write((tx) =>
    once(runtime, tx, { operation: 'pendingLinesCreate', customerKey, input }, async () => {
      if ((await tx.count(pendingLines, { customerKey })) + lines.length > MAX_LINES)
        throw rejection(
          'LIMIT_EXCEEDED',
          ['input', 'lines'],
          `At most ${MAX_LINES} one-off lines can wait for one customer. Invoice them first.`,
        );
      await declareCustomer(runtime, tx, customerKey);
      await addPending(
        runtime,
        tx,
        content,
        lines.map((line, index) => ({ line, invoiceAt: input.lines[index]?.invoiceAt ?? null })),
      );
      return lines.map((line) => lineView(line, currency));
    }),
  );
}

export function deletePendingLine(runtime: Runtime, id: string): Promise<void> {
  return runtime.database.write(async (tx) => {
    const row = await tx.findOne(pendingLines, { id });
    if (row) await lockCustomer(tx, row.customerKey);
    if (!row || (await removePending(runtime, tx, row.customerKey, [id])).length === 0)
      throw rejection('NOT_FOUND', ['id'], 'No such one-off line is waiting to be invoiced.');
  });
}

export async function simulateInvoice(runtime: Runtime, input: InvoiceSimulationInput): Promise<Invoice> {
  const content = await readContent(runtime, input).catch((error: unknown) => {
    if (!(error instanceof Rejection)) throw error;
    throw badInput(
      error.problems.map(({ field, message }) => `${String(field?.join('.'))}: ${message}`).join('\n'),
    );
  });
  return previewInvoice(runtime, `simulated:${newId()}`, content, runtime.clock.now());
}
