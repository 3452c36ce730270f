import { chunksOf, unique } from '../../platform/collections.js';
import type { Reader } from '../../platform/database/reader.js';
import type { RowOf } from '../../platform/database/table.js';
import type { Transaction } from '../../platform/database/transaction.js';
import { type JsonObject, parseJson } from '../../platform/json.js';
import type { NewDelivery } from '../../platform/runtime/inbox/inbox.js';
import { deliveries, type Delivery } from '../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { MAX_KEY_LENGTH } from '../../platform/text.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import { purgeLogSoon } from '../../platform/work/log-purge.js';
import type { People, TranslationOptions } from '../../providers/provider.js';
import { providerNamed } from '../../providers/registry.js';
import { translationSettings } from '../../providers/settings.js';
import { intakeLock } from './lock.js';
import { erasures, mentions } from './tables.js';

type Erasure = RowOf<typeof erasures>;

/** The erasures of those whom these payloads name, by person. */
export async function erasuresAmong(reader: Reader, all: readonly People[]): Promise<Map<string, Erasure>> {
  const named = all.flatMap(({ mentions, aliases }) => [...mentions, ...aliases].map(({ person }) => person));
  const found = new Map<string, Erasure>();
  for (const person of chunksOf(unique(named), 500)) {
    for (const erasure of await reader.find(erasures, { person })) found.set(erasure.person, erasure);
  }
  return found;
}

/** Those whose data must be removed from a payload. */
export function erasedIn({ mentions }: People, erased: ReadonlyMap<string, Erasure>): string[] {
  return mentions
    .filter(({ person, since }) => since <= (erased.get(person)?.through ?? -1))
    .map(({ person }) => person);
}

/**
 * Erases deleted people from deliveries, within one transaction. A stored
 * delivery that it cleans goes through the inbox again with its version unchanged, and so replaces its own
 * copies in the mirror. That makes the result the same whether the deletion came first or last.
 */
export class Eraser {
  private readonly erased = new Map<string, Erasure>();
  private readonly cleaned = new Map<number, Delivery>();
  private readonly options: TranslationOptions;

  constructor(
    private readonly runtime: Runtime,
    private readonly tx: Transaction,
  ) {
    tx.assertHolds(intakeLock);
    this.options = runtime.settings.read(translationSettings);
  }

  /** Finds out who among those in arriving deliveries is deleted, and erases the newly deleted from the past. */
  async learnFrom(arriving: readonly People[]): Promise<void> {
    for (const [person, erasure] of await erasuresAmong(this.tx, arriving)) this.erased.set(person, erasure);
    for (const { person, at } of arriving.flatMap(({ deletions }) => deletions)) {
      await this.erase({ person, deletedAt: at, through: LATEST_INSTANT });
    }
    // An alias can have aliases of its own.
    for (let known = 0; known < this.erased.size;) {
      known = this.erased.size;
      for (const people of arriving) await this.eraseAliases(people);
    }
  }

  clean<Row extends NewDelivery>(delivery: Row, people: People): Row {
    const toErase = erasedIn(people, this.erased);
    if (toErase.length === 0) return delivery;
    const payload = parseJson(delivery.payload) as JsonObject;
    for (const person of toErase) providerNamed(delivery.provider).erase(payload, person, this.options);
    return { ...delivery, payload: JSON.stringify(payload) };
  }

  index(deliveryId: number, people: People): void {
    for (const { person } of people.mentions)
      if (person.length <= MAX_KEY_LENGTH) this.tx.save(mentions, { person, deliveryId });
  }

  /** Call this last, so that the subgraphs take a deletion before the deliveries that it emptied. */
  async requeueCleaned(): Promise<void> {
    for (const delivery of this.cleaned.values()) await this.runtime.inbox.requeue(this.tx, delivery);
  }

  private async erase(erasure: Erasure): Promise<void> {
    const { person, through } = erasure;
    if (person.length > MAX_KEY_LENGTH) return;
    const known = this.erased.get(person) ?? (await this.tx.findOne(erasures, { person }));
    this.erased.set(person, known && known.through >= through ? known : erasure);
    if (known && known.through >= through) return;
    this.tx.save(erasures, erasure);
    await purgeLogSoon(this.runtime, this.tx);

    for (const { deliveryId } of await this.tx.find(
      mentions,
      { person },
      { orderBy: { deliveryId: 'ASC' } },
    )) {
      const delivery =
        this.cleaned.get(deliveryId) ?? (await this.tx.findOne(deliveries, { id: deliveryId }));
      if (!delivery) continue;
      const people = providerNamed(delivery.provider).peopleIn(
        parseJson(delivery.payload) as JsonObject,
        this.options,
      );
      const clean = this.clean(delivery, people);
      if (clean.payload !== delivery.payload) this.cleaned.set(deliveryId, clean);
      await this.eraseAliases(people);
    }
  }

  private async eraseAliases({ aliases }: People): Promise<void> {
    for (const { person, alias, transferable } of aliases) {
      const deletedAt = this.erased.get(person)?.deletedAt;
      if (deletedAt !== undefined)
        await this.erase({ person: alias, deletedAt, through: transferable ? deletedAt : LATEST_INSTANT });
    }
  }
}
