import { getOrCreate } from '../../../../platform/collections.js';
import { Restart } from '../../../../platform/database/outside.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Period } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { gapsIn } from '../engine/spans.js';
import type { Source } from '../engine/timeline.js';
import { termsOfTemplate } from '../sources/templates.js';

/** A Monday and a New Year's Day, so that weeks, months, quarters and years all fall in with the calendar. */
const CALENDAR_ANCHOR = Date.UTC(2001, 0, 1);

/** By feature, what a customer has who never held another plan. Each version has its own time, oldest first. */
export type DefaultSources = ReadonlyMap<string, readonly Source[]>;

const byCatalog = new WeakMap<Catalog, DefaultSources>();

export function isDefault({ kind }: Source): boolean {
  return kind === 'DEFAULT_PLAN';
}

/** Null while the catalog is down, which must not stop the checks and deliveries that need nothing else of it. */
export async function defaultSourcesOf(runtime: Runtime, reader: Reader): Promise<DefaultSources | null> {
  try {
    const catalog = await catalogOf(runtime, reader);
    return getOrCreate(byCatalog, catalog, () => defaultSourcesIn(catalog));
  } catch (error) {
    if (error instanceof Restart) throw error;
    return null;
  }
}

function defaultSourcesIn(catalog: Catalog): DefaultSources {
  const byFeature = new Map<string, Source[]>();
  for (const { plan, from, to } of catalog.defaultSpans()) {
    for (const { featureKey, entitlementTemplate, billingCadence } of plan.phases.at(-1)?.rateCards ?? []) {
      if (featureKey === null || entitlementTemplate === null || from === to) continue;
      const sources = getOrCreate(byFeature, featureKey, () => []);
      sources.push({
        id: plan.id,
        ownerId: plan.id,
        provider: 'NATIVE',
        kind: 'DEFAULT_PLAN',
        featureKey,
        terms: termsOfTemplate(entitlementTemplate, billingCadence ?? plan.billingCadence, CALENDAR_ANCHOR),
        from,
        to,
        since: sources[0]?.from ?? from,
        startsAfresh: false,
      });
    }
  }
  return byFeature;
}

/** What is left of the default plan's sources outside the times in which another plan is held. */
export function outside(sources: readonly Source[], held: readonly Period[]): Source[] {
  return sources.flatMap((source) =>
    gapsIn(source, held).map((gap) => ({ ...source, ...gap, id: `${source.ownerId}@${gap.from}` })),
  );
}
