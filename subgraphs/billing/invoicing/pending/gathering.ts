import { groupBy } from '../../../../platform/collections.js';
import { newId } from '../../../../platform/ids.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { UnstoredInvoice } from '../../records/hooks.js';
import { invoiceView } from '../../records/invoices/queries.js';
import type { Invoice } from '../../records/invoices/types.js';
import type { InvoiceOrder } from '../create.js';
import { type DraftContent, lineOf, newDraft, reassess } from '../draft.js';
import type { Line } from '../invoice.js';
import { lineSource } from '../line-source.js';
import { termsFor } from '../profiles/queries.js';
import { findRepricings } from '../reprice.js';
import { rowOf } from '../store.js';
import { dueAtOf, pendingOf } from './queue.js';

const GATHERING_ID = /^(gathering|upcoming):([A-Z]{3}):(.+)$/s;

/** Lines that are on no invoice yet. They go on the first one from `readyAt`, and bring one about at `dueAt`. */
interface Waiting {
  currency: string;
  lines: Line[];
  readyAt: Instant;
  dueAt: Instant;
}

async function waitingOf(runtime: Runtime, customerKey: string): Promise<Waiting[]> {
  const { read } = runtime.database;
  const batches = (await runtime.hooks.only(lineSource).upcoming(runtime, read, customerKey)).filter(
    ({ lines }) => lines.length > 0,
  );
  const oneOffs = await pendingOf(read, customerKey);
  return [
    ...batches.map((batch, place) => ({
      currency: batch.currency,
      lines: batch.lines.map((line, index) =>
        lineOf(line, `${line.subscriptionId}:upcoming:${place}:${index}`),
      ),
      readyAt: dueAtOf(batch),
      dueAt: dueAtOf(batch),
    })),
    ...oneOffs.map(({ currency, line, invoiceAt, collectAt }) => ({
      currency,
      lines: [line],
      readyAt: invoiceAt,
      dueAt: collectAt,
    })),
  ];
}

/** An invoice that is worked out with today's tax and credit, and is not stored. */
export async function previewInvoice(
  runtime: Runtime,
  id: string,
  content: DraftContent,
  dueAt: Instant,
): Promise<Invoice> {
  const { read } = runtime.database;
  const draft = newDraft(content, await termsFor(read, content.customerKey), dueAt);
  return invoiceView({ ...rowOf(await reassess(runtime, read, { ...draft, id })), status: 'GATHERING' });
}

/** What `createInvoice` would make of these lines now. */
export async function previewOrder(
  runtime: Runtime,
  { customerKey, currency, lines }: InvoiceOrder,
): Promise<Invoice | null> {
  const { rest } = await findRepricings(runtime.database.read, lines);
  const now = runtime.clock.now();
  const oneOffs = (await pendingOf(runtime.database.read, customerKey))
    .filter((row) => row.currency === currency && row.invoiceAt <= now)
    .map(({ line }) => line);
  const content = { customerKey, currency, lines: [...rest.map((line) => lineOf(line)), ...oneOffs] };
  return content.lines.length > 0 ? previewInvoice(runtime, `simulated:${newId()}`, content, now) : null;
}

function preview(
  runtime: Runtime,
  kind: string,
  customerKey: string,
  currency: string,
  waiting: Waiting[],
): Promise<Invoice> {
  const content = { customerKey, currency, lines: waiting.flatMap(({ lines }) => lines) };
  return previewInvoice(runtime, `${kind}:${currency}:${customerKey}`, content, firstDue(waiting));
}

function firstDue(waiting: readonly Waiting[]): Instant {
  return Math.min(...waiting.map(({ dueAt }) => dueAt));
}

/** One for each currency, with all that waits. It checks no access, like the rest of this file. */
export async function gatheringInvoices(runtime: Runtime, customerKey: string): Promise<Invoice[]> {
  const byCurrency = groupBy(await waitingOf(runtime, customerKey), ({ currency }) => currency);
  return Promise.all(
    [...byCurrency].map(([currency, waiting]) =>
      preview(runtime, 'gathering', customerKey, currency, waiting),
    ),
  );
}

/** Only what the very next invoice will hold. */
export async function upcomingInvoice(
  runtime: Runtime,
  customerKey: string,
  currency?: string | null,
): Promise<Invoice | null> {
  const waiting = (await waitingOf(runtime, customerKey)).filter(
    (part) => !currency || part.currency === currency,
  );
  const at = firstDue(waiting);
  const first = waiting.find(({ dueAt }) => dueAt === at);
  if (!first) return null;
  const ready = waiting.filter((part) => part.currency === first.currency && part.readyAt <= at);
  return preview(runtime, 'upcoming', customerKey, first.currency, ready);
}

/** Whose gathering or upcoming invoice an id names, and how to work it out. */
export function parseGatheringId(id: string): UnstoredInvoice | null {
  const [, kind, currency, customerKey] = GATHERING_ID.exec(id) ?? [];
  if (customerKey === undefined) return null;
  return {
    customerKey,
    load: async (runtime) =>
      kind === 'upcoming'
        ? upcomingInvoice(runtime, customerKey, currency)
        : ((await gatheringInvoices(runtime, customerKey)).find((invoice) => invoice.id === id) ?? null),
  };
}
