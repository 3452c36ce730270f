import type { Instant } from '../time/instant.js';

export type VersionStatus = 'DRAFT' | 'SCHEDULED' | 'ACTIVE' | 'ARCHIVED';

export interface Lifetime {
  /** Null for a draft. */
  effectiveFrom: Instant | null;
  effectiveTo: Instant | null;
}

/** One version of a plan or add-on. Once it has started, only its `effectiveTo` ever changes. */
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
