import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { money, roundToSubunit } from '../../../../platform/money/money.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { InvoiceLineData } from '../../../../providers/facts/billing.js';
import { once } from '../../customers/idempotency/once.js';
import { saveCreditNote } from '../../records/credit-notes/save.js';
import type { CreditNoteRow } from '../../records/credit-notes/tables.js';
import { requireNative } from '../actions/act.js';
import { queueCall } from '../apps/outbox.js';
import { noteLineId, type Share } from '../credit/account.js';
import { moveCredit } from '../credit/balance.js';
import { readAccount } from '../credit/fee-credits.js';
import { settleUnused, unspentCredit } from '../credit/unused.js';
import { profileOf } from '../draft.js';
import type { NativeInvoice } from '../invoice.js';
import { InvoiceFlow } from '../lifecycle/flow.js';
import { isOwed } from '../lifecycle/machine.js';
import { MAX_LINES } from '../line-input.js';
import { takeNumber } from '../store.js';
import { type NoteShares, roomOf, type Settlement, sharesOf } from './shares.js';
import type { CreditNoteCreateInput } from './types.js';

const UNUSED_REFUND = { settlement: 'REFUND', covers: 'UNUSED_TIME' } as const;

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
        await settle(new InvoiceFlow(runtime, tx, invoice), note, shares, settlement);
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
): Promise<NoteShares> {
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
  review.check(
    settlement !== 'CREDIT_BALANCE' || input.covers !== 'UNUSED_TIME',
    'settlement',
    'Credit for unused time is in the balance already. To pay it back, give REFUND.',
  );
  review.check(
    input.lineIds?.every((id) => invoice.lines.some((line) => line.id === id)) ?? true,
    'lineIds',
    'The invoice has no such line.',
    'NOT_FOUND',
  );

  const account = await readAccount(tx, invoice);
  const unspent = account.unused.isZero() ? ZERO : await unspentCredit(tx, invoice);
  const room = roomOf(invoice, account, unspent, { ...input, settlement });
  const amount = new Decimal(input.amount ?? room.most);
  if (room.most.isZero()) {
    const mayRefund = settlement && roomOf(invoice, account, unspent, UNUSED_REFUND).most.gt(0);
    const hint = mayRefund
      ? ' To refund unused time, give `settlement: REFUND` and `covers: UNUSED_TIME`.'
      : '';
    review.check(false, 'amount', `Nothing is left to credit in this way.${hint}`, 'CONFLICT');
  } else
    review.check(
      amount.gt(0) && amount.lte(room.most),
      'amount',
      `The amount must be above 0 and at most ${money(room.most, currency).amount} ${currency}.`,
    );
  review.check(
    roundToSubunit(amount, currency).eq(amount),
    'amount',
    "The amount is finer than the currency's subunit.",
  );
  review.conclude();
  return sharesOf(amount, room, currency);
}

function totalOf(shares: readonly Share[]): Decimal {
  return sum(shares.map(({ total }) => total));
}

function noteOf(
  invoice: NativeInvoice,
  input: CreditNoteCreateInput,
  { unused, charges }: NoteShares,
  number: string,
  now: number,
): CreditNoteRow {
  const { customerKey, subscriptionId, currency } = invoice;
  const id = newId();
  const total = totalOf([...unused, ...charges]);
  const tax = sum(charges.map((share) => share.tax));
  const lineOf = ({ line, ...share }: Share, settlesUnused: boolean): InvoiceLineData => ({
    id: noteLineId(id, line, settlesUnused),
    name: settlesUnused ? `${line.name}: credit for unused time` : line.name,
    quantity: null,
    period: settlesUnused ? null : line.period,
    total: money(share.total, currency),
    tax: money(share.tax, currency),
  });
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
      lines: [...unused.map((share) => lineOf(share, true)), ...charges.map((share) => lineOf(share, false))],
      reason: input.reason ?? null,
      memo: input.memo ?? null,
      issuedAt: now,
    },
  };
}

async function settle(
  flow: InvoiceFlow,
  { id, number, details }: CreditNoteRow,
  { unused, charges }: NoteShares,
  settlement: Settlement | null,
): Promise<void> {
  const { runtime, tx, invoice } = flow;
  const amount = new Decimal(details.total.amount);
  flow.change({ credited: totalOf(charges).plus(invoice.credited).toFixed() });
  if (unused.length > 0) await settleUnused(runtime, tx, invoice, totalOf(unused), String(number));
  if (settlement === 'CREDIT_BALANCE') {
    await moveCredit(runtime, tx, invoice, {
      amount,
      reason: 'CREDIT_NOTE',
      invoiceId: invoice.id,
      note: number,
    });
  } else {
    const isRefund = settlement === 'REFUND';
    const field = isRefund ? 'refunded' : 'forgiven';
    flow.change({ [field]: amount.plus(invoice[field]).toFixed() });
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
