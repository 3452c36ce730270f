import type { Instant } from '../../../platform/time/instant.js';
import type { PlanRow } from './tables.js';

export type PlanStatus = 'DRAFT' | 'SCHEDULED' | 'ACTIVE' | 'ARCHIVED';

export function statusAt(
  { effectiveFrom, effectiveTo }: Pick<PlanRow, 'effectiveFrom' | 'effectiveTo'>,
  now: Instant,
): PlanStatus {
  if (effectiveFrom === null) return 'DRAFT';
  if (effectiveFrom > now) return 'SCHEDULED';
  return effectiveTo !== null && effectiveTo <= now ? 'ARCHIVED' : 'ACTIVE';
}
