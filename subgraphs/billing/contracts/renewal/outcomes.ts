import { isPresent, unique } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { DAY } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { InvoiceOutcome, InvoiceRef } from '../../invoicing/line-source.js';
import type { PricedLine } from '../../invoicing/lines.js';
import { failedSince } from '../../invoicing/store.js';
import { type Contract, FOREVER } from '../engine/contract.js';
import { type Ledger, withInvoice, withoutInvoice } from '../engine/ledger.js';
import { contractsSince, saveContract } from '../store.js';
import { chargeLedgers, contracts } from '../tables.js';
import { reckon, withEarlier } from './gather.js';
import { positionOf, reopen } from './position.js';

/** With no invoice coming, returned lines wait this long, so that whatever was wrong can be put right. */
const RETURNED_LINES_WAIT = DAY;
/** An invoice that is further off than this does not count as coming. */
const LONGEST_WAIT = 31 * DAY;

export async function booked(
  _runtime: Runtime,
  tx: Transaction,
  invoice: InvoiceRef,
  lines: readonly PricedLine[],
): Promise<void> {
  for (const ledger of await ledgersOf(tx, lines)) tx.save(chargeLedgers, withInvoice(ledger, invoice.id));
}

/** Takes a draft's usage lines out of the ledger, and enters them again with all the usage known now. */
export async function rerate(
  runtime: Runtime,
  tx: Transaction,
  invoice: InvoiceRef,
  lines: readonly PricedLine[],
): Promise<PricedLine[]> {
  const before = (await ledgersOf(tx, lines)).map((ledger) => withoutInvoice(ledger, invoice.id, true));
  const invoiceAt = Math.max(...lines.map((line) => line.invoiceAt));
  const { billedThrough } = await positionOf(tx, invoice.customerKey, invoiceAt);
  const since = Math.min(...before.map(({ cycleEnd }) => cycleEnd)) - 1;
  const held = await contractsSince(tx, invoice.customerKey, await earliestEnd(tx, before));
  const dues = await reckon(runtime, tx, await withEarlier(tx, held, since), before, {
    // No run has billed these ledgers while the draft held them, so it takes what has fallen due meanwhile.
    at: Math.max(invoiceAt, billedThrough),
    since,
    only: new Set(before.map(({ id }) => id)),
    awaitsUsage: false,
  });
  for (const ledger of [...before, ...dues.ledgers]) tx.save(chargeLedgers, withInvoice(ledger, invoice.id));
  return dues.lines;
}

export async function outcome(
  runtime: Runtime,
  tx: Transaction,
  invoice: InvoiceRef,
  result: InvoiceOutcome,
  lines: readonly PricedLine[],
  nextInvoiceAt: Instant | null,
): Promise<void> {
  const { customerKey } = invoice;
  const position = await positionOf(tx, customerKey, runtime.clock.now());
  const now = Math.max(runtime.clock.now(), position.billedThrough);
  if (result === 'DISCARDED' || result === 'RETURNED') {
    const ledgers = await ledgersOf(tx, lines);
    for (const ledger of ledgers)
      tx.save(chargeLedgers, withoutInvoice(ledger, invoice.id, result === 'RETURNED'));
    const entries = ledgers.flatMap((ledger) => ledger.entries);
    // A ledger that waited for its draft may have missed the end of its period.
    if (result === 'RETURNED' || entries.some(({ isOpen }) => isOpen)) {
      const isComing = (position.nextBoundary ?? Infinity) <= now + LONGEST_WAIT;
      await reopen(runtime, tx, position, {
        from: Math.min(now, await earliestEnd(tx, ledgers), ...entries.map(({ period }) => period.from)),
        dueAt:
          nextInvoiceAt === null
            ? isComing
              ? null
              : now + RETURNED_LINES_WAIT
            : Math.max(now, nextInvoiceAt),
      });
    }
  }
  for (const contract of await contractsSince(tx, customerKey, now + 1)) {
    const pastDueAt = await pastDueSince(tx, contract);
    if (pastDueAt !== contract.pastDueAt) await saveContract(runtime, tx, { ...contract, pastDueAt }, now);
  }
}

/** A debt follows the customer, whichever of its subscriptions ran it up. */
export function pastDueSince(
  reader: Reader,
  { id, customerKey, inheritedDebts }: Contract,
): Promise<Instant | null> {
  return failedSince(reader, customerKey, inheritedDebts && [id, ...inheritedDebts]);
}

function ledgersOf(tx: Transaction, lines: readonly PricedLine[]): Promise<Ledger[]> {
  return tx.find(chargeLedgers, { id: unique(lines.map(({ source }) => source).filter(isPresent)) });
}

/** The first end among the ledgers' subscriptions. */
async function earliestEnd(tx: Transaction, ledgers: readonly Ledger[]): Promise<Instant> {
  const rows = await tx.find(contracts, { id: unique(ledgers.map(({ subscriptionId }) => subscriptionId)) });
  return Math.min(FOREVER, ...rows.map(({ endsAt }) => endsAt));
}
