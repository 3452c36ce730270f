import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { type Account, isReversal } from '../credit/account.js';
import { readAccount } from '../credit/fee-credits.js';
import { reassess } from '../draft.js';
import type { Line, NativeInvoice } from '../invoice.js';
import type { InvoiceFlow } from '../lifecycle/flow.js';
import { MAX_LINES, readLines, reviewLineText, unitDetails } from '../line-input.js';
import { asPriced } from '../lines.js';
import { requireTrigger } from './act.js';
import type { InvoiceLineUpdateInput, InvoiceUpdateInput } from './types.js';

export const NO_SUCH_LINE = 'The invoice has no such line, or none that can be changed.';

export async function editDraft(flow: InvoiceFlow, input: InvoiceUpdateInput): Promise<void> {
  requireTrigger(flow, 'EDIT', 'be edited');
  const { runtime, tx, invoice, now } = flow;
  const review = new InputReview(['input']);
  review.text('description', input.description, 1000);

  const lines = new Map(invoice.lines.map((line) => [line.id, line]));
  input.updateLines?.forEach((changes, index) => {
    const line = lines.get(changes.id);
    const place = review.within('updateLines', index);
    place.check(line !== undefined, 'id', NO_SUCH_LINE, 'NOT_FOUND');
    if (line) lines.set(line.id, changed(place, line, changes, invoice.currency));
  });
  input.removeLineIds?.forEach((id, index) =>
    review.within('removeLineIds').check(lines.delete(id), String(index), NO_SUCH_LINE, 'NOT_FOUND'),
  );
  const added = [...readLines(review, 'addLines', input.addLines ?? [], invoice.currency, now)];
  const fits = added.length === 0 || lines.size + added.length <= MAX_LINES;
  review.check(fits, 'addLines', `An invoice can be given at most ${MAX_LINES} lines.`, 'LIMIT_EXCEEDED');
  review.conclude();

  const description = input.description === undefined ? invoice.description : input.description;
  flow.invoice = await reassess(runtime, tx, {
    ...invoice,
    description,
    lines: [...lines.values(), ...added],
  });
  // The merchant is free to waive a reversal.
  const accountOf = (draft: NativeInvoice): Promise<Account> =>
    readAccount(tx, { ...draft, lines: draft.lines.filter((line) => !isReversal(line)) });
  const [before, after] = [await accountOf(invoice), await accountOf(flow.invoice)];
  if (after.unused.lt(before.unused) || (before.unused.gt(0) && isOverdrawn(after) && !isOverdrawn(before)))
    throw rejection('CONFLICT', null, 'Another invoice has credited more of this draft than would be left.');
  await flow.fire('EDIT');
}

function isOverdrawn(account: Account): boolean {
  return [account, ...account.lines].some(({ left }) => left.lt(0));
}

function changed(review: InputReview, line: Line, changes: InvoiceLineUpdateInput, currency: string): Line {
  reviewLineText(review, changes);
  const name = changes.name ?? line.name;
  const renamed = {
    ...line,
    name,
    description: changes.description === undefined ? line.description : changes.description,
  };
  if (changes.quantity == null && changes.unitAmount == null) return renamed;

  const [first, ...others] = asPriced(line).details;
  const quantity = changes.quantity ?? line.quantity;
  const unitAmount = changes.unitAmount ?? (others.length === 0 ? first?.unitAmount : null);
  review.check(
    unitAmount != null,
    'unitAmount',
    'This line has no single unit price, so give one with the quantity.',
  );
  const details = unitDetails(name, quantity, unitAmount ?? '0', currency);
  return { ...renamed, quantity, details, managedBy: 'MANUAL', awaitsUsage: false };
}
