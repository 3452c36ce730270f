import type { DecimalText } from '../money/decimal.js';
import type { Instant } from '../time/instant.js';
import type { MeterFilters } from './filters.js';
import type { CostSpan, PoolMember } from './pools.js';

export const AGGREGATIONS = ['SUM', 'COUNT', 'UNIQUE_COUNT', 'AVG', 'MIN', 'MAX', 'LATEST'] as const;
export type Aggregation = (typeof AGGREGATIONS)[number];

export type Metadata = Record<string, string>;

/** What people read of anything in the catalog. */
export interface Described {
  name: string;
  description: string | null;
  metadata: Metadata;
}

/** What a meter counts is fixed once it exists, except that `groupBy` may gain dimensions. */
export interface MeterDefinition extends Described {
  slug: string;
  aggregation: Aggregation;
  eventType: string;
  /** Earlier events do not count. */
  eventFrom: Instant | null;
  /** A JSON path into the event's data. Null for COUNT alone. */
  valueProperty: string | null;
  /** The JSON path of each dimension. */
  groupBy: Record<string, string>;
}

/** A feature's meter and filters are fixed once it exists. */
export interface FeatureDefinition extends Described {
  key: string;
  meterSlug: string | null;
  meterFilters: MeterFilters;
  /** What one unit costs the merchant, in no stated currency. It is never billed. */
  unitCost: DecimalText | null;
  /** Only a credit pool has it. A pool has no meter: its usage is that of these, each times its cost. */
  pays?: PoolMember[];
}

/** Whether it has usage, of its own or as a credit pool. */
export function isMetered({ meterSlug, pays }: FeatureDefinition): boolean {
  return meterSlug !== null || pays !== undefined;
}

/** Meters and features are never deleted. An archived one keeps working, but nothing new may use it. */
export interface Archivable {
  archivedAt: Instant | null;
}

export type CatalogMeter = MeterDefinition & Archivable;

export interface CatalogFeature extends FeatureDefinition, Archivable {
  /** All that a credit pool has ever paid for, in the order in which it began to. */
  costs?: CostSpan[];
}
