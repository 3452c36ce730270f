import { chunksOf, groupBy } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { failedInSubgraph } from '../../../platform/runtime/inbox/failures.js';
import { deliveries, type Delivery } from '../../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { withCopy } from '../../../platform/work/mirror/copies.js';
import { copyOf } from '../../../platform/work/mirror/mirror.js';
import { tryTranslate } from '../../../platform/work/mirror/rebuild.js';
import { type RebuildLead, rebuildLeads } from '../../../platform/work/mirror/tables.js';
import { replayDelivery } from '../deliveries/replay.js';

const PAGE_SIZE = 200;

export interface SurveyPage {
  read: number;
  requeued: number;
  unreadable: string[];
  /** The id to go on from, or null after the last page. */
  next: number | null;
}

/** Translates the next page of stored deliveries, and notes which of them decide each object. */
export async function surveyDeliveries(
  runtime: Runtime,
  runId: string,
  after: number,
  { through, head }: { through: number; head: number },
): Promise<SurveyPage> {
  const { database } = runtime;
  const page = await database.read.find(
    deliveries,
    { id: { gt: after, lte: Math.max(through, head) } },
    { orderBy: { id: 'ASC' }, limit: PAGE_SIZE },
  );
  const leads: RebuildLead[] = [];
  const understood: Delivery[] = [];
  const unreadable: string[] = [];
  const unread = page.filter(({ id, outcome }) => id <= through || outcome !== 'ACCEPTED');
  for (const delivery of unread) {
    const translation = tryTranslate(runtime, delivery);
    if (delivery.outcome !== 'ACCEPTED') {
      if (translation?.facts.length) understood.push(delivery);
      // Other subgraphs' objects may rest on it alone. A lead with no copy has them remade from what they hold.
      for (const { kind, id } of failedInSubgraph(delivery) ? (translation?.facts ?? []) : [])
        leads.push({ runId, kind, id, provider: delivery.provider, copies: [] });
    } else if (!translation) unreadable.push(`delivery ${delivery.id}`);
    else {
      for (const fact of translation.facts) {
        const version = copyOf(
          { ...fact, data: {}, previous: undefined },
          delivery,
          translation.envelopeTime,
        );
        leads.push({ runId, kind: fact.kind, id: fact.id, provider: delivery.provider, copies: [version] });
      }
    }
  }

  await database.write((tx) => addLeads(tx, runId, leads));
  // Some subgraph has yet to apply these, so they are news, and go through the inbox like any other.
  for (const { id } of understood) await replayDelivery(runtime, String(id));
  return {
    read: unread.length,
    requeued: understood.length,
    unreadable,
    next: page[PAGE_SIZE - 1]?.id ?? null,
  };
}

async function addLeads(tx: Transaction, runId: string, leads: readonly RebuildLead[]): Promise<void> {
  for (const [kind, ofKind] of groupBy(leads, (lead) => lead.kind)) {
    for (const objects of chunksOf([...groupBy(ofKind, ({ id }) => id)], 500)) {
      const rows = await tx.find(rebuildLeads, { runId, kind, id: objects.map(([id]) => id) });
      const known = new Map(rows.map(({ id, copies }) => [id, copies]));
      for (const [id, added] of objects) {
        const copies = added.flatMap((lead) => lead.copies).reduce(withCopy, known.get(id) ?? []);
        tx.save(rebuildLeads, { ...(added[0] as RebuildLead), copies });
      }
    }
  }
}
