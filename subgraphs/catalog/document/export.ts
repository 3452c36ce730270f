import type { JsonObject } from '../../../platform/json.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { writeAddon, writeFeature, writeMeter, writePlan } from '../../../platform/pricing/document/write.js';
import type { Instant } from '../../../platform/time/instant.js';

/** All that is in use now. Applying it here changes nothing, and applying it elsewhere makes the same catalog. */
export function exportDocument({ meters, features, addons, plans }: Catalog, now: Instant): JsonObject {
  return {
    meters: meters.filter(({ archivedAt }) => archivedAt === null).map(writeMeter),
    features: features.filter(({ archivedAt }) => archivedAt === null).map(writeFeature),
    addons: addons.allActive(now).map(writeAddon),
    plans: plans.allActive(now).map(writePlan),
  };
}
