import { groupBy, isPresent, unique } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { DAY } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { InvoiceOutcome, InvoiceRef } from '../../invoicing/line-source.js';
import type { PricedLine } from '../../invoicing/lines.js';
import { failedSince } from '../../invoicing/store.js';
import { type Contract, endOf } from '../engine/contract.js';
import { duesOf } from '../engine/dues.js';
import { type Ledger, withInvoice, withoutInvoice } from '../engine/ledger.js';
import { contractsSince, findContract, saveContract } from '../store.js';
import { chargeLedgers } from '../tables.js';
import { metersOf } from './gather.js';
import { positionOf, reopen } from './position.js';

/** With no invoice coming, returned lines wait this long, so that whatever was wrong can be put right. */
const RETURNED_LINES_WAIT = DAY;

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
  const rerated: PricedLine[] = [];
  const at = Math.max(...lines.map(({ invoiceAt }) => invoiceAt));
  for (const [contract, ledgers] of await byContract(tx, await ledgersOf(tx, lines))) {
    const before = ledgers.map((ledger) => withoutInvoice(ledger, invoice.id, true));
    const dues = await duesOf(contract, before, {
      at,
      since: Math.min(...ledgers.map(({ cycleEnd }) => cycleEnd)) - 1,
      only: new Set(ledgers.map(({ id }) => id)),
      meters: await metersOf(runtime, tx, contract),
      awaitsUsage: false,
    });
    for (const ledger of [...before, ...dues.ledgers])
      tx.save(chargeLedgers, withInvoice(ledger, invoice.id));
    rerated.push(...dues.lines);
  }
  return rerated;
}

export async function outcome(
  runtime: Runtime,
  tx: Transaction,
  invoice: InvoiceRef,
  result: InvoiceOutcome,
  lines: readonly PricedLine[],
): Promise<void> {
  const position = await positionOf(tx, invoice.customerKey, runtime.clock.now());
  const now = Math.max(runtime.clock.now(), position.billedThrough);
  if (result === 'DISCARDED' || result === 'RETURNED') {
    const ledgers = await ledgersOf(tx, lines);
    for (const ledger of ledgers)
      tx.save(chargeLedgers, withoutInvoice(ledger, invoice.id, result === 'RETURNED'));
    if (result === 'RETURNED') {
      const starts = ledgers.flatMap(({ entries }) => entries.map(({ period }) => period.from));
      const ends = [...(await byContract(tx, ledgers)).keys()].map(endOf);
      await reopen(runtime, tx, position, {
        from: Math.min(now, ...starts, ...ends),
        dueAt: now + RETURNED_LINES_WAIT,
      });
    }
  }
  for (const contract of await contractsSince(tx, invoice.customerKey, now + 1)) {
    const pastDueAt = await pastDueSince(tx, contract);
    if (pastDueAt !== contract.pastDueAt) await saveContract(runtime, tx, { ...contract, pastDueAt }, now);
  }
}

/** What a subscription takes over from the one it replaces, so that changing plans is no way out of a debt. */
export async function debtsLeftBy(reader: Reader, ended: Contract): Promise<string[]> {
  const debts = [ended.id];
  for (const id of ended.inheritedDebts) if ((await failedSince(reader, id)) !== null) debts.push(id);
  return debts;
}

export async function pastDueSince(reader: Reader, contract: Contract): Promise<Instant | null> {
  const failures: Instant[] = [];
  for (const id of [contract.id, ...contract.inheritedDebts])
    failures.push((await failedSince(reader, id)) ?? Infinity);
  const first = Math.min(...failures);
  return first === Infinity ? null : first;
}

function ledgersOf(tx: Transaction, lines: readonly PricedLine[]): Promise<Ledger[]> {
  return tx.find(chargeLedgers, { id: unique(lines.map(({ source }) => source).filter(isPresent)) });
}

async function byContract(tx: Transaction, ledgers: readonly Ledger[]): Promise<Map<Contract, Ledger[]>> {
  const found = new Map<Contract, Ledger[]>();
  for (const [id, own] of groupBy(ledgers, ({ subscriptionId }) => subscriptionId)) {
    const contract = await findContract(tx, id);
    if (contract) found.set(contract, own);
  }
  return found;
}
