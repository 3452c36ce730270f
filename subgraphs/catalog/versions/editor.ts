import { groupBy } from '../../../platform/collections.js';
import { rejection } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import {
  currentVersion,
  hasStarted,
  statusAt,
  type Version,
  type VersionStatus,
} from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';
import { versionOf } from '../snapshot/read.js';

/**
 * The life of plans, or of add-ons. A key's versions start in the order of their numbers and never overlap.
 * At most one, the highest, is pending: a draft, or scheduled.
 */
export class VersionEditor<Definition extends { key: string }> {
  private readonly byKey: Map<string, (Definition & Version)[]>;

  /** `versions` come lowest first. */
  constructor(
    private readonly noun: string,
    versions: readonly (Definition & Version)[],
    private readonly now: Instant,
  ) {
    this.byKey = groupBy(versions, ({ key }) => key);
  }

  get all(): (Definition & Version)[] {
    return [...this.byKey.values()].flat();
  }

  /** The versions that are on sale or may yet be. */
  get unarchived(): (Definition & Version)[] {
    return this.all.filter((item) => statusAt(item, this.now) !== 'ARCHIVED');
  }

  of(key: string): readonly (Definition & Version)[] {
    return this.byKey.get(key) ?? [];
  }

  current(key: string): (Definition & Version) | null {
    return currentVersion(this.of(key), this.now);
  }

  pending(key: string): (Definition & Version) | null {
    return this.of(key).find((item) => !hasStarted(item, this.now)) ?? null;
  }

  /** The version that a mutation's `id` names, if it has a status in which it can be `verb`. */
  require(id: string, verb: string, ...allowed: VersionStatus[]): Definition & Version {
    const item = this.all.find((candidate) => candidate.id === id);
    if (!item) {
      const hint = id.includes(':') ? " A provider's plans are read-only." : '';
      throw rejection('NOT_FOUND', ['id'], `The catalog has no ${this.noun} of its own with this id.${hint}`);
    }
    const status = statusAt(item, this.now);
    if (allowed.includes(status)) return item;
    const statuses = allowed.join(' or ').toLowerCase();
    const message = `Only ${statuses} versions can be ${verb}, and ${this.describe(item)} is ${status.toLowerCase()}.`;
    throw rejection('CONFLICT', ['id'], message);
  }

  describe({ key, version }: Version): string {
    return `version ${version} of the ${this.noun} "${key}"`;
  }

  /** Adds a draft as the highest version. */
  addDraft(definition: Definition, field: string[]): Definition & Version {
    const pending = this.pending(definition.key);
    if (pending) {
      const message = `There is already ${this.describe(pending)}, which has not started. Update or delete it.`;
      throw rejection('CONFLICT', field, message);
    }
    const version = (this.of(definition.key).at(-1)?.version ?? 0) + 1;
    return this.put({ ...definition, id: newId(), version, effectiveFrom: null, effectiveTo: null });
  }

  copyToDraft(id: string): Definition & Version {
    return this.addDraft(this.require(id, 'copied', 'ACTIVE', 'ARCHIVED'), ['id']);
  }

  redefine(item: Version, definition: Definition): Definition & Version {
    return this.put({ ...definition, ...versionOf(item) });
  }

  /** Starts a pending version at `at`, and ends the active one then. */
  publish(item: Definition & Version, at: Instant): Definition & Version {
    this.withdraw(item);
    const current = this.current(item.key);
    if (current) this.end(current, at);
    return this.put({ ...item, effectiveFrom: at });
  }

  /** Publishes at once, below the draft if there is one, so that nobody's work on that is lost. */
  publishNew(definition: Definition, field: string[]): Definition & Version {
    const draft = this.pending(definition.key);
    if (draft) this.remove(draft);
    const published = this.publish(this.addDraft(definition, field), this.now);
    if (draft) this.put({ ...draft, version: published.version + 1 });
    return published;
  }

  end(item: Definition & Version, at: Instant): Definition & Version {
    return this.put({ ...item, effectiveTo: Math.min(at, item.effectiveTo ?? at) });
  }

  remove(item: Definition & Version): void {
    this.withdraw(item);
    this.byKey.set(item.key, this.othersThan(item));
  }

  /** Lets the active version run on, if it was to end because `item` was to start. */
  private withdraw({ key, effectiveFrom }: Version): void {
    const current = this.current(key);
    if (effectiveFrom !== null && current?.effectiveTo === effectiveFrom)
      this.put({ ...current, effectiveTo: null });
  }

  private put(item: Definition & Version): Definition & Version {
    const versions = [...this.othersThan(item), item].sort((left, right) => left.version - right.version);
    this.byKey.set(item.key, versions);
    return item;
  }

  private othersThan({ id, key }: Version): (Definition & Version)[] {
    return this.of(key).filter((other) => other.id !== id);
  }
}

/** What the merchant wrote, without what the catalog added. */
export function definitionOf<Item extends Version>(item: Item): Omit<Item, Exclude<keyof Version, 'key'>> {
  const { id: _id, version: _version, effectiveFrom: _from, effectiveTo: _to, ...definition } = item;
  return definition;
}
