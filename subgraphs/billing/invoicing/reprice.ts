import { groupBy } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { customerLocks } from '../customers/locks.js';
import { creditsByFee } from './credit/fee-credits.js';
import { reassess } from './draft.js';
import type { Line, NativeInvoice } from './invoice.js';
import { InvoiceFlow } from './lifecycle/flow.js';
import { transition } from './lifecycle/machine.js';
import { lineSource } from './line-source.js';
import { asPriced, netOf, type PricedLine } from './lines.js';
import { findNative } from './store.js';

/** A credit whose fee is on a draft that can still be edited. */
interface Repricing {
  credit: PricedLine;
  draft: NativeInvoice;
  feeLineId: string;
}

/**
 * Takes credits off the fees that are still on drafts, so that nobody is asked to pay for time that is
 * known to be unused. Gives the other lines.
 */
export async function repriceDrafts(
  runtime: Runtime,
  tx: Transaction,
  lines: readonly PricedLine[],
): Promise<PricedLine[]> {
  tx.assertHolds(customerLocks);
  const { repricings, rest } = await findRepricings(tx, lines);
  for (const [draft, own] of groupBy(repricings, ({ draft }) => draft)) {
    await runtime.hooks.only(lineSource).booked(
      runtime,
      tx,
      draft,
      own.map(({ credit }) => credit),
    );
    const repriced = draft.lines.flatMap((line) => {
      const credit = own.find(({ feeLineId }) => feeLineId === line.id)?.credit;
      return credit ? lessCredit(line, credit) : line;
    });
    const flow = new InvoiceFlow(runtime, tx, await reassess(runtime, tx, { ...draft, lines: repriced }));
    await flow.fire('EDIT');
    await flow.finish();
  }
  return rest;
}

export async function findRepricings(
  reader: Reader,
  lines: readonly PricedLine[],
): Promise<{ repricings: Repricing[]; rest: PricedLine[] }> {
  const repricings: Repricing[] = [];
  for (const [id, credits] of creditsByFee(lines)) {
    const draft = await findNative(reader, id);
    if (!draft || transition(draft.state, 'EDIT') === null) continue;
    for (const credit of credits) {
      const { source } = credit;
      const fee = draft.lines.find((line) => line.source === source && line.managedBy === 'SUBSCRIPTION');
      // The lines of one source are booked together, so they can't go to different invoices.
      const isAlone = lines.every((other) => other === credit || other.source !== source);
      if (fee && isAlone && netOf(asPriced(fee)).plus(netOf(credit)).gte(0))
        repricings.push({ credit, draft, feeLineId: fee.id });
    }
  }
  return { repricings, rest: lines.filter((line) => !repricings.some(({ credit }) => credit === line)) };
}

function lessCredit(fee: Line, { description, details }: PricedLine): Line[] {
  const taken = details.map((detail) =>
    detail.couponCode ? detail : { ...detail, name: description ?? detail.name },
  );
  const line = { ...fee, details: [...asPriced(fee).details, ...taken] };
  // Time that was served stays on the invoice, even if a coupon paid for all of it.
  return netOf({ details: line.details.filter(({ couponCode }) => !couponCode) }).isZero() ? [] : [line];
}
