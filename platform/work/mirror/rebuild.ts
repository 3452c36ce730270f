import { chunksOf, groupBy, unique } from '../../collections.js';
import { isTransient } from '../../database/errors.js';
import type { Transaction } from '../../database/transaction.js';
import { Checkpoint } from '../../runtime/checkpoint.js';
import type { Translation } from '../../runtime/fact.js';
import { deliveries, type Delivery } from '../../runtime/inbox/tables.js';
import type { Runtime } from '../../runtime/runtime.js';
import { type Copy, mergeCopies, withCopy } from './copies.js';
import { type Change, copyOf, type Projector } from './mirror.js';
import { mirroredObjects, type RebuildLead, rebuildLeads } from './tables.js';

const STEP_SIZE = 100;

export interface RebuildStep {
  remade: number;
  /** The objects that could not be remade, and are as they were. */
  failed: string[];
}

/** Null for a delivery that this version can't read. */
export function tryTranslate(runtime: Runtime, delivery: Delivery): Translation | null {
  try {
    return runtime.translate(delivery);
  } catch {
    return null;
  }
}

/**
 * Remakes the next few of a subgraph's objects in place, each in one commit, so that no reader sees one
 * missing. A step that does nothing is the last.
 */
export async function rebuildStep(
  runtime: Runtime,
  subgraph: string,
  projectors: readonly Projector[],
  runId: string,
  isFirst: boolean,
): Promise<RebuildStep> {
  const { database, logger } = runtime;
  const applier = new Checkpoint(database, 'deliveries', subgraph);
  await runtime.clock.refresh();
  if (isFirst) await database.write((tx) => discardUnreadable(tx, projectors));

  async function remake(projector: Projector, leads: RebuildLead[]): Promise<string[]> {
    const [{ kind, id }] = leads as [RebuildLead];
    const spend = (tx: Transaction): Promise<number> =>
      tx.delete(rebuildLeads, { runId, kind, id: leads.map((lead) => lead.id) });
    try {
      await database.write(async (tx) => {
        await remakeObjects(runtime, tx, await applier.hold(tx), projector, leads);
        await spend(tx);
      });
      return [];
    } catch (error) {
      if (isTransient(error)) throw error;
      if (leads.length === 1) {
        logger.error({ err: error, kind, id }, 'An object could not be rebuilt.');
        await database.write(spend);
        return [`${kind} ${id}`];
      }
      const failed: string[] = [];
      for (const lead of leads) failed.push(...(await remake(projector, [lead])));
      return failed;
    }
  }

  for (const projector of projectors) {
    for (const kind of projector.kinds) {
      const leads = await database.read.find(
        rebuildLeads,
        { runId, kind },
        { orderBy: { id: 'ASC' }, limit: STEP_SIZE },
      );
      if (leads.length === 0) continue;
      const failed = await remake(projector, leads);
      return { remade: leads.length - failed.length, failed };
    }
  }
  return { remade: 0, failed: [] };
}

/** Remaking one object reads others, so none may be left that can't be read. */
async function discardUnreadable(tx: Transaction, projectors: readonly Projector[]): Promise<void> {
  const kinds = projectors.flatMap((projector) => projector.kinds);
  await tx.delete(mirroredObjects, {
    kind: kinds,
    $or: [{ copies: { isJson: false } }, { $not: { copies: { startsWith: '[{' } } }],
  });
  for (const projector of projectors) await projector.discardUnreadable?.(tx);
}

/**
 * The leads may be outdated by now, by a newer delivery or by an erasure. So the deliveries are read
 * again, together with those that the mirror has come to rest on.
 */
async function remakeObjects(
  runtime: Runtime,
  tx: Transaction,
  appliedThrough: number,
  projector: Projector,
  leads: readonly RebuildLead[],
): Promise<void> {
  const heldById = await heldCopies(tx, leads);
  const deliveryIds = [...heldById.values(), ...leads.map(({ copies }) => copies)]
    .flat()
    .map(({ deliveryId }) => deliveryId);
  const readings = new Map<number, Translation & { delivery: Delivery }>();
  for (const id of chunksOf(unique(deliveryIds), 200)) {
    for (const delivery of await tx.find(deliveries, { id })) {
      const translation = tryTranslate(runtime, delivery);
      if (translation) readings.set(delivery.id, { ...translation, delivery });
    }
  }

  const changes: (Change & { kind: string })[] = [];
  for (const { kind, id, provider, copies: found } of leads) {
    const held = heldById.get(id) ?? [];
    const heldIds = held.map(({ deliveryId }) => deliveryId);
    const fresh = unique([...heldIds, ...found.map(({ deliveryId }) => deliveryId)])
      .flatMap((deliveryId) => readings.get(deliveryId) ?? [])
      // One that is waiting in the inbox is news, and must be announced when its turn comes.
      .filter(({ delivery }) => delivery.position <= appliedThrough || heldIds.includes(delivery.id))
      .flatMap(({ delivery, envelopeTime, facts }) =>
        facts
          .filter((fact) => fact.kind === kind && fact.id === id)
          .map((fact) => copyOf(fact, delivery, envelopeTime)),
      );
    // What was once read from a delivery that is now lost or unreadable is all that is left of it.
    const irreplaceable = held.filter(({ deliveryId }) => !readings.has(deliveryId));
    const copies = [...irreplaceable, ...fresh].reduce<Copy[]>(withCopy, []);
    const after = mergeCopies(copies);
    if (!after) continue;
    tx.save(mirroredObjects, { kind, id, provider, copies });
    changes.push({ kind, id, provider, before: mergeCopies(held), after, isRebuilt: true });
  }

  runtime.events.setCause(tx, { deliveryPosition: null, quiet: true });
  for (const own of groupBy(changes, ({ provider }) => provider).values())
    await projector.project(runtime, tx, own);
}

async function heldCopies(tx: Transaction, leads: readonly RebuildLead[]): Promise<Map<string, Copy[]>> {
  const rows = await tx.find(mirroredObjects, { kind: leads[0]?.kind, id: leads.map(({ id }) => id) });
  // A copy that names no delivery was not written by Tollgraph.
  return new Map(
    rows.map(({ id, copies }) => [id, copies.filter(({ deliveryId }) => Number.isInteger(deliveryId))]),
  );
}
