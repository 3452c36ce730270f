import { LRUCache } from 'lru-cache';
import { chunksOf, groupBy, isPresent } from '../../../platform/collections.js';
import { messageOf } from '../../../platform/errors.js';
import type { JsonObject } from '../../../platform/json.js';
import type { Fact, Translation } from '../../../platform/runtime/fact.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { sha256 } from '../../../platform/text.js';
import { type Copy, mergeCopies, withCopy } from '../../../platform/work/mirror/copies.js';
import { copyOf, keyOf, loadCopies } from '../../../platform/work/mirror/mirror.js';
import type { Provider } from '../../../providers/provider.js';
import { translationSettings } from '../../../providers/settings.js';
import { erasedIn, erasuresAmong } from '../../webhooks/erasure.js';
import { intake } from '../../webhooks/intake.js';
import { changeBetween, type ObjectChange } from './changes.js';

/** What one fetched payload would do to the mirror. */
export interface Finding {
  payload: JsonObject;
  facts: Fact[];
  changes: ObjectChange[];
}

interface Reading extends Translation {
  payload: JsonObject;
  contentHash: string;
  error: string | null;
}

/** Works out what fetched payloads would change, by the mirror's own rules, and changes nothing. */
export class Comparer {
  /** What a dry run would have stored, so that an object on several pages is reported once. */
  private readonly imagined = new LRUCache<string, Copy[]>({ max: 50_000 });

  constructor(
    private readonly runtime: Runtime,
    private readonly provider: Provider,
    private readonly isDryRun = false,
  ) {}

  async compare(payloads: readonly JsonObject[]): Promise<Finding[]> {
    const readings = await this.read(payloads);
    const held = await this.copiesFor(readings.flatMap(({ facts }) => facts));
    return readings.map(({ payload, facts, error, contentHash, envelopeTime }) => {
      if (error !== null) {
        const kind = String(this.provider.typeOf(payload)).replace(/\.[^.]*$/, '');
        return {
          payload,
          facts,
          changes: [{ action: 'UNREADABLE', kind, objectId: null, fields: [], error }],
        };
      }
      const objects = [...groupBy(facts, keyOf)].map(([key, own]) => {
        const before = held.get(key) ?? [];
        const after = own.reduce(
          (copies, fact) => withCopy(copies, copyOf(fact, { id: 0, contentHash }, envelopeTime)),
          before,
        );
        return {
          key,
          after,
          isNew: before.length === 0,
          change: changeBetween(own[0] as Fact, mergeCopies(before), mergeCopies(after)),
        };
      });
      // An absence names all that the object could have been, such as an invoice and its purchase.
      const real = objects.filter(({ isNew, change }) => change && !(isNew && change.action === 'DELETED'));
      const changes = (real.length > 0 ? real : objects).map(({ change }) => change).filter(isPresent);
      for (const { key, after } of changes.length > 0 ? objects : []) {
        held.set(key, after);
        if (this.isDryRun) this.imagined.set(key, after);
      }
      return { payload, facts, changes };
    });
  }

  /** Reads each payload as intake would store it: an erased person's details are no difference to repair. */
  private async read(payloads: readonly JsonObject[]): Promise<Reading[]> {
    const { provider, runtime } = this;
    const options = runtime.settings.read(translationSettings);
    const drafts = payloads.map((payload) => {
      const stored = structuredClone(payload);
      provider.redact(stored);
      return { payload, stored, people: provider.peopleIn(stored, options) };
    });
    const erased = await erasuresAmong(
      runtime.database.read,
      drafts.map(({ people }) => people),
    );
    return drafts.map(({ payload, stored, people }) => {
      const empty = {
        payload,
        contentHash: sha256(JSON.stringify(stored)).slice(0, 32),
        envelopeTime: 0,
        facts: [],
      };
      for (const person of erasedIn(people, erased)) provider.erase(stored, person, options);
      try {
        return { ...empty, ...provider.translate(stored, options), error: null };
      } catch (error) {
        return { ...empty, error: messageOf(error) };
      }
    });
  }

  private async copiesFor(facts: readonly Fact[]): Promise<Map<string, Copy[]>> {
    const held = await loadCopies(this.runtime.database.read, facts);
    for (const key of facts.map(keyOf)) {
      const imagined = this.imagined.get(key);
      if (imagined) held.set(key, imagined);
    }
    return held;
  }
}

/** Only what changes something enters the inbox, so a run over an account that is in step stores nothing. */
export async function storeFindings(
  runtime: Runtime,
  provider: Provider,
  findings: readonly Finding[],
): Promise<void> {
  const news = findings.filter(({ changes }) => changes.length > 0);
  for (const chunk of chunksOf(news, 100)) {
    await Promise.all(
      chunk.map(({ payload, changes }) => {
        // Named by its content alone, so that each run does not store the same failure again.
        const messageId =
          changes[0]?.action === 'UNREADABLE' ? `unreadable:${sha256(JSON.stringify([payload.data]))}` : null;
        return runtime.use(intake).accept({ provider, source: 'FETCH', messageId, payload });
      }),
    );
  }
}

/**
 * Stores what was fetched about objects that were seen a moment ago. It deletes nothing, since not finding one
 * of them more likely means a key for another account.
 */
export async function keepFetched(
  runtime: Runtime,
  provider: Provider,
  payloads: readonly JsonObject[],
): Promise<void> {
  const findings = await new Comparer(runtime, provider).compare(payloads);
  await storeFindings(
    runtime,
    provider,
    findings.filter((finding) => !deletes(finding)),
  );
}

export function deletes({ changes }: Finding): boolean {
  return changes.some(({ action }) => action === 'DELETED');
}
