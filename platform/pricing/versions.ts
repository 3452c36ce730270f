import { groupBy } from '../collections.js';
import type { Instant } from '../time/instant.js';

export type VersionStatus = 'DRAFT' | 'SCHEDULED' | 'ACTIVE' | 'ARCHIVED';

export interface Lifetime {
  /** Null for a draft. */
  effectiveFrom: Instant | null;
  effectiveTo: Instant | null;
}

/** One version of a plan, add-on or pack. Once it has started, only its `effectiveTo` ever changes. */
export interface Version extends Lifetime {
  id: string;
  key: string;
  version: number;
}

export function statusAt({ effectiveFrom, effectiveTo }: Lifetime, now: Instant): VersionStatus {
  if (effectiveFrom === null) return 'DRAFT';
  if (effectiveFrom > now) return 'SCHEDULED';
  return effectiveTo !== null && effectiveTo <= now ? 'ARCHIVED' : 'ACTIVE';
}

export function hasStarted({ effectiveFrom }: Lifetime, now: Instant): boolean {
  return effectiveFrom !== null && effectiveFrom <= now;
}

/** Of one key's versions, lowest first: the active one, else the last that was. */
export function currentVersion<Item extends Lifetime>(versions: readonly Item[], now: Instant): Item | null {
  return versions.findLast((version) => hasStarted(version, now)) ?? null;
}

/** Every version of every plan, add-on or pack, drafts included. */
export class Versions<Item extends Version> {
  private readonly ids: Map<string, Item>;
  private readonly keys: Map<string, Item[]>;

  constructor(readonly all: readonly Item[]) {
    this.ids = new Map(all.map((item) => [item.id, item]));
    this.keys = groupBy(
      all.toSorted((left, right) => left.version - right.version),
      (item) => item.key,
    );
  }

  byId(id: string): Item | null {
    return this.ids.get(id) ?? null;
  }

  /** Lowest version first. */
  of(key: string): readonly Item[] {
    return this.keys.get(key) ?? [];
  }

  version(key: string, version: number): Item | null {
    return this.of(key).find((item) => item.version === version) ?? null;
  }

  /** The version that is on sale. */
  active(key: string, at: Instant): Item | null {
    const current = this.current(key, at);
    return current && statusAt(current, at) === 'ACTIVE' ? current : null;
  }

  /** The version that is on sale, else the last that was. */
  current(key: string, at: Instant): Item | null {
    return currentVersion(this.of(key), at);
  }

  allActive(at: Instant): Item[] {
    return [...this.keys.keys()].flatMap((key) => this.active(key, at) ?? []);
  }
}
