import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import { money, roundToSubunit } from '../../../../platform/money/money.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { once } from '../../customers/idempotency/once.js';
import { saveCreditNote } from '../../records/credit-notes/save.js';
import { type CreditNoteRow, creditNotes } from '../../records/credit-notes/tables.js';
import { requireNative } from '../actions/act.js';
import { queueCall } from '../apps/outbox.js';
import { moveCredit } from '../credit/balance.js';
import { creditableOf } from '../credit/fee-credits.js';
import { profileOf } from '../draft.js';
import type { NativeInvoice } from '../invoice.js';
import { InvoiceFlow } from '../lifecycle/flow.js';
import { isOwed } from '../lifecycle/machine.js';
import { MAX_LINES } from '../line-input.js';
import { takeNumber } from '../store.js';
import { amountOwed, chargesOf, givenBack, refundedOf } from '../totals.js';
import { type Creditable, leftOf, type Share, spread } from './spread.js';
import type { CreditNoteCreateInput, Settlement } from './types.js';

/** Gives the id of the credit note. */
export function createCreditNote(runtime: Runtime, input: CreditNoteCreateInput): Promise<string> {
  return runtime.database.write(async (tx) => {
    const invoice = await requireNative(tx, input.invoiceId, ['input', 'invoiceId']);
    return once(
      runtime,
      tx,
      { operation: 'creditNoteCreate', customerKey: invoice.customerKey, input },
      async () => {
        if (!isOwed(invoice.state) && invoice.state !== 'PAID')
          throw rejection(
            'CONFLICT',
            ['input', 'invoiceId'],
            `Only an issued invoice can be credited. This one is in the state ${invoice.state}.`,
          );
        const settlement = invoice.state === 'PAID' ? (input.settlement ?? 'CREDIT_BALANCE') : null;
        const shares = await readShares(tx, invoice, input, settlement);
        const number = await takeNumber(tx, `${(await profileOf(tx, invoice)).numberPrefix}-CN`);
        const note = noteOf(invoice, input, shares, number, runtime.clock.now());
        await saveCreditNote(runtime, tx, note);
        await settle(new InvoiceFlow(runtime, tx, invoice), note, settlement);
        return note.id;
      },
    );
  });
}

async function readShares(
  tx: Transaction,
  invoice: NativeInvoice,
  input: CreditNoteCreateInput,
  settlement: Settlement | null,
): Promise<Share[]> {
  const { currency } = invoice;
  const review = new InputReview(['input']);
  review.name('reason', input.reason);
  review.text('memo', input.memo, 500);
  review.names('lineIds', input.lineIds, MAX_LINES);
  review.check(
    settlement !== null || input.settlement == null,
    'settlement',
    'This invoice is unpaid, so there is nothing to give back. Leave `settlement` out.',
  );

  const earlier = (await tx.find(creditNotes, { invoiceId: invoice.id, provider: 'NATIVE' })).flatMap(
    ({ details }) => details.lines,
  );
  const lines = invoice.lines
    .filter(({ id }) => input.lineIds?.includes(id) ?? true)
    .map((line): Creditable => ({
      line,
      credited: sum(earlier.filter(({ id }) => id.endsWith(`:${line.id}`)).map(({ total }) => total.amount)),
    }));
  review.check(
    !input.lineIds || lines.length === new Set(input.lineIds).size,
    'lineIds',
    'The invoice has no such line.',
    'NOT_FOUND',
  );
  const open = lines.filter((line) => leftOf(line).gt(0));

  const most = Decimal.min(
    sum(open.map(leftOf)),
    await creditableOf(tx, invoice),
    chargesOf(invoice.lines).minus(givenBack(invoice)),
    // What the credit balance covered can only go back to it.
    settlement === 'CREDIT_BALANCE' ? Infinity : amountOwed(invoice).minus(refundedOf(invoice)),
  );
  const amount = new Decimal(input.amount ?? most);
  if (most.lte(0)) review.check(false, 'amount', 'Nothing is left to credit in this way.', 'CONFLICT');
  else
    review.check(
      amount.gt(0) && amount.lte(most),
      'amount',
      `The amount must be above 0 and at most ${money(most, currency).amount} ${currency}.`,
    );
  review.check(
    roundToSubunit(amount, currency).eq(amount),
    'amount',
    "The amount is finer than the currency's subunit.",
  );
  review.conclude();
  return spread(amount, open, currency);
}

function noteOf(
  invoice: NativeInvoice,
  input: CreditNoteCreateInput,
  shares: readonly Share[],
  number: string,
  now: number,
): CreditNoteRow {
  const { customerKey, subscriptionId, currency } = invoice;
  const id = newId();
  const total = sum(shares.map((share) => share.total));
  const tax = sum(shares.map((share) => share.tax));
  return {
    id,
    provider: 'NATIVE',
    customerKey,
    accountId: null,
    subscriptionId,
    invoiceId: invoice.id,
    number,
    status: 'ISSUED',
    createdAt: now,
    details: {
      subtotal: money(total.minus(tax), currency),
      tax: money(tax, currency),
      total: money(total, currency),
      lines: shares.map(({ line, ...share }) => ({
        id: `${id}:${line.id}`,
        name: line.name,
        quantity: null,
        period: line.period,
        total: money(share.total, currency),
        tax: money(share.tax, currency),
      })),
      reason: input.reason ?? null,
      memo: input.memo ?? null,
      issuedAt: now,
    },
  };
}

async function settle(
  flow: InvoiceFlow,
  { id, number, details }: CreditNoteRow,
  settlement: Settlement | null,
): Promise<void> {
  const { runtime, tx, invoice } = flow;
  const amount = new Decimal(details.total.amount);
  const plus = (field: 'credited' | 'forgiven' | 'refunded'): void =>
    flow.change({ [field]: amount.plus(invoice[field]).toFixed() });
  plus('credited');
  if (settlement === 'CREDIT_BALANCE') {
    await moveCredit(runtime, tx, invoice, {
      amount,
      reason: 'CREDIT_NOTE',
      invoiceId: invoice.id,
      note: number,
    });
  } else {
    const isRefund = settlement === 'REFUND';
    plus(isRefund ? 'refunded' : 'forgiven');
    await queueCall(runtime, tx, invoice, {
      kind: 'CREDIT',
      creditNoteId: id,
      amount: amount.toFixed(),
      isRefund,
      memo: details.memo ?? null,
    });
  }
  await flow.finish();
}
