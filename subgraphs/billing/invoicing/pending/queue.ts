import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { MINUTE } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { setTimer } from '../../../../platform/work/timers.js';
import type { Purse } from '../credit/balance.js';
import { announce } from '../events.js';
import type { Line } from '../invoice.js';
import { type LineBatch, lineSource } from '../line-source.js';
import { termsFor } from '../profiles/queries.js';
import { collectionTime } from '../profiles/workflow.js';
import { PENDING_TIMER, pendingLines, type PendingRow } from './tables.js';

export function pendingOf(reader: Reader, customerKey: string): Promise<PendingRow[]> {
  return reader.find(pendingLines, { customerKey }, { orderBy: { id: 'ASC' } });
}

export function dueAtOf({ lines }: LineBatch): Instant {
  return Math.max(...lines.map(({ invoiceAt }) => invoiceAt));
}

/** A line with no `invoiceAt` joins the customer's next invoice, or gets its own when none is coming. */
export async function addPending(
  runtime: Runtime,
  tx: Transaction,
  { customerKey, currency }: Purse,
  entries: readonly { line: Line; invoiceAt: Instant | null }[],
): Promise<void> {
  if (entries.length === 0) return;
  const now = runtime.clock.now();
  const { workflow } = await termsFor(tx, customerKey);
  const coming = (await runtime.hooks.only(lineSource).upcoming(runtime, tx, customerKey))
    .filter((batch) => batch.currency === currency && batch.lines.length > 0)
    .map(dueAtOf);
  for (const entry of entries) {
    const invoiceAt = entry.invoiceAt ?? now;
    const boundary = entry.invoiceAt === null ? Math.min(...coming) : coming.find((at) => at === invoiceAt);
    // The minute lets the subscription's invoice come first, even with no collection interval.
    const collectAt =
      boundary === undefined || boundary === Infinity
        ? collectionTime(workflow, invoiceAt)
        : Math.max(collectionTime(workflow, boundary), boundary + MINUTE);
    const line = { ...entry.line, invoiceAt, taxed: null, externalId: null };
    tx.save(pendingLines, { id: line.id, customerKey, currency, invoiceAt, collectAt, line });
  }
  await noteChange(runtime, tx, customerKey);
}

/** Gives the lines that were there to remove. */
export async function removePending(
  runtime: Runtime,
  tx: Transaction,
  customerKey: string,
  ids: readonly string[],
): Promise<Line[]> {
  if (ids.length === 0) return [];
  const rows = await tx.find(pendingLines, { customerKey, id: ids }, { orderBy: { id: 'ASC' } });
  if (rows.length === 0) return [];
  await tx.delete(pendingLines, { customerKey, id: ids });
  await noteChange(runtime, tx, customerKey);
  return rows.map(({ line }) => line);
}

export async function takeDuePending(
  runtime: Runtime,
  tx: Transaction,
  { customerKey, currency }: Purse,
): Promise<Line[]> {
  const due = await tx.find(pendingLines, { customerKey, currency, invoiceAt: { lte: runtime.clock.now() } });
  return removePending(
    runtime,
    tx,
    customerKey,
    due.map(({ id }) => id),
  );
}

async function noteChange(runtime: Runtime, tx: Transaction, customerKey: string): Promise<void> {
  const next = await tx.findOne(pendingLines, { customerKey }, { collectAt: 'ASC' });
  await setTimer(runtime, tx, PENDING_TIMER, customerKey, next?.collectAt ?? null);
  announce(runtime, tx, 'pending_lines.changed', { customerKey, audience: 'internal' });
}
