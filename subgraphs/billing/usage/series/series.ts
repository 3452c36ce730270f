import { compare, getOrCreate } from '../../../../platform/collections.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { MeterFilters } from '../../../../platform/pricing/filters.js';
import type { Aggregation, CatalogFeature, CatalogMeter } from '../../../../platform/pricing/meters.js';
import { sha256 } from '../../../../platform/text.js';
import type { Instant } from '../../../../platform/time/instant.js';

/**
 * One way of reading events into rollups. A feature's series applies the feature's filters as events
 * arrive, so that a check never pays for the meter's dimensions.
 */
export interface Series {
  /** The hash of the rest, so a series never changes. */
  id: string;
  meterSlug: string;
  eventType: string;
  eventFrom: Instant | null;
  aggregation: Aggregation;
  valueProperty: string | null;
  /** The JSON path of each dimension that is kept or filtered by. */
  paths: [name: string, path: string][];
  /** Null for a meter's own series, which keeps its dimensions apart instead. */
  filters: MeterFilters | null;
}

function define(meter: CatalogMeter, dimensions: string[], filters: MeterFilters | null): Series {
  const { slug: meterSlug, eventType, eventFrom, aggregation, valueProperty } = meter;
  const paths = Object.entries(meter.groupBy)
    .filter(([name]) => dimensions.includes(name))
    .sort(([left], [right]) => compare(left, right));
  const definition = { meterSlug, eventType, eventFrom, aggregation, valueProperty, paths, filters };
  return { id: sha256(JSON.stringify(definition)).slice(0, 16), ...definition };
}

const known = new WeakMap<CatalogMeter | CatalogFeature, Series>();

export function seriesOfMeter(meter: CatalogMeter): Series {
  return getOrCreate(known, meter, () => define(meter, Object.keys(meter.groupBy), null));
}

/** The series of features with no filters, and of a meter with no dimensions. */
export function seriesOfTotals(meter: CatalogMeter): Series {
  return define(meter, [], null);
}

export function seriesOfFeature(meter: CatalogMeter, feature: CatalogFeature): Series {
  return getOrCreate(known, feature, () => {
    const filtered = Object.keys(feature.meterFilters);
    return define(meter, filtered, filtered.length > 0 ? feature.meterFilters : null);
  });
}

export function seriesOfCatalog(catalog: Catalog): Series[] {
  const all = catalog.meters.flatMap((meter) => [
    seriesOfMeter(meter),
    // Kept even while no feature needs it, since retention may remove the events before one does.
    seriesOfTotals(meter),
    ...catalog.featuresOf(meter.slug).map((feature) => seriesOfFeature(meter, feature)),
  ]);
  return [...new Map(all.map((series) => [series.id, series])).values()];
}

/** Holds what was spent or settled of a feature, with the customer's key as the subject. */
export function spendSeriesId(featureKey: string): string {
  return `${sha256(featureKey).slice(0, 16)}.spent`;
}

/** Holds the rises and falls in the number of a feature's items, with the customer's key as the subject. */
export function countSeriesId(featureKey: string): string {
  return `${sha256(featureKey).slice(0, 16)}.held`;
}
