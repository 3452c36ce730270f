import { isDeepStrictEqual } from 'node:util';
import { chunksOf, groupBy, unique } from '../../collections.js';
import type { Reader } from '../../database/reader.js';
import type { Transaction } from '../../database/transaction.js';
import type { ProviderName } from '../../ids.js';
import { asStored } from '../../json.js';
import type { Fact } from '../../runtime/fact.js';
import type { Delivery } from '../../runtime/inbox/tables.js';
import type { Runtime } from '../../runtime/runtime.js';
import { type Copy, mergeCopies, type ObjectState, withCopy } from './copies.js';
import { mirroredObjects } from './tables.js';

export interface Change<Data = object> {
  id: string;
  provider: ProviderName;
  /** Null when this is the first that is heard of the object. */
  before: ObjectState<Data> | null;
  after: ObjectState<Data>;
  /** Set in a rebuild, where nothing that was stored for the object can be trusted. */
  isRebuilt?: boolean;
}

export interface DatedState<Data> extends ObjectState<Data> {
  /** The latest instant at which its newest copy is known to have been true. It may have a fraction. */
  asOf: number;
  /** What it was merged from, oldest first. */
  copies: readonly Copy[];
}

/**
 * Keeps a subgraph's tables in step with mirrored objects. What it stores must depend only on the
 * objects' present states, never on the order in which they came.
 */
export interface Projector<Kind extends string = string> {
  kinds: readonly Kind[];
  /** Kinds for which a newer copy is a change even if it says the same, since the projection reads `asOf`. */
  datedKinds?: readonly Kind[];
  /** Before a rebuild, removes the rows that are too damaged to be read, and so to be replaced. */
  discardUnreadable?(tx: Transaction): Promise<void>;
  /** Sees a batch's facts before any is projected, so that it can read ahead. */
  prepare?(tx: Transaction, facts: readonly Fact[]): Promise<void>;
  /** Gets all the changes that one delivery makes to objects of these kinds, in the order of its facts. */
  project(runtime: Runtime, tx: Transaction, changes: (Change & { kind: Kind })[]): Promise<void> | void;
}

/** Merges the deliveries' facts into the mirror, and hands whatever that changes to the projectors. */
export async function applyDeliveries(
  runtime: Runtime,
  tx: Transaction,
  projectors: readonly Projector[],
  deliveries: readonly Delivery[],
): Promise<void> {
  if (deliveries.length === 0) return;
  const kinds = new Set(projectors.flatMap((projector) => projector.kinds));
  const datedKinds = new Set(projectors.flatMap((projector) => projector.datedKinds ?? []));
  const translated = deliveries.map((delivery) => {
    const { facts, envelopeTime } = runtime.translate(delivery);
    return { delivery, envelopeTime, facts: facts.filter(({ kind }) => kinds.has(kind)) };
  });
  const allFacts = translated.flatMap(({ facts }) => facts);
  const copies = await loadCopies(tx, allFacts);
  for (const projector of projectors) await projector.prepare?.(tx, allFacts);

  for (const { delivery, envelopeTime, facts } of translated) {
    const { provider } = delivery;
    const changes: (Change & { kind: string })[] = [];
    for (const [objectKey, objectFacts] of groupBy(facts, keyOf)) {
      const [{ kind, id }] = objectFacts as [Fact];
      const held = copies.get(objectKey) ?? [];
      const kept = objectFacts.reduce(
        (all, fact) => withCopy(all, copyOf(fact, delivery, envelopeTime)),
        held,
      );
      if (isDeepStrictEqual(held, kept)) continue;
      copies.set(objectKey, kept);
      tx.save(mirroredObjects, { kind, id, provider, copies: kept });
      const [before, after] = [mergeCopies(held), mergeCopies(kept)];
      if (after && (datedKinds.has(kind) || !isDeepStrictEqual(before, after)))
        changes.push({ kind, id, provider, before, after });
    }

    runtime.events.setCause(tx, { deliveryPosition: delivery.position });
    for (const projector of projectors) {
      const own = changes.filter(({ kind }) => projector.kinds.includes(kind));
      if (own.length > 0) await projector.project(runtime, tx, own);
    }
  }
}

/** The present state of mirrored objects of one kind, by id. */
export async function readMirrored<Data>(
  reader: Reader,
  kind: string,
  ids: readonly string[],
): Promise<Map<string, DatedState<Data>>> {
  const states = new Map<string, DatedState<Data>>();
  for (const { id, copies } of await reader.find(mirroredObjects, { kind, id: ids })) {
    const state = mergeCopies(copies);
    const newest = copies.at(-1);
    if (state && newest)
      states.set(id, { ...state, copies, asOf: Math.max(newest.objectTime, newest.envelopeTime) });
  }
  return states;
}

export function keyOf({ kind, id }: Pick<Fact, 'kind' | 'id'>): string {
  return `${kind} ${id}`;
}

export async function loadCopies(reader: Reader, facts: readonly Fact[]): Promise<Map<string, Copy[]>> {
  const copies = new Map<string, Copy[]>();
  for (const [kind, ofKind] of groupBy(facts, (fact) => fact.kind)) {
    for (const id of chunksOf(unique(ofKind.map((fact) => fact.id)), 500)) {
      for (const row of await reader.find(mirroredObjects, { kind, id })) copies.set(keyOf(row), row.copies);
    }
  }
  return copies;
}

export function copyOf(
  fact: Fact,
  { id: deliveryId, contentHash }: Pick<Delivery, 'id' | 'contentHash'>,
  envelopeTime: number,
): Copy {
  const { source, objectTime, rank = 0, data, previous, spell, deletion } = fact;
  return asStored({
    source,
    objectTime,
    envelopeTime,
    rank,
    contentHash,
    deliveryId,
    data,
    previous,
    spell,
    deletion,
  });
}
