import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Archivable } from '../../../platform/pricing/meters.js';
import {
  hasStarted,
  statusAt,
  type Version,
  type Versions,
  type VersionStatus,
} from '../../../platform/pricing/versions.js';
import type { EventRefs } from '../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { addons } from '../addons/tables.js';
import { coupons } from '../coupons/tables.js';
import { features } from '../features/tables.js';
import { meters } from '../meters/tables.js';
import { packs } from '../packs/tables.js';
import { plans } from '../plans/tables.js';
import { versionOf } from '../snapshot/read.js';
import { isPublicPlan, storefrontOf } from '../snapshot/storefront.js';
import { definitionOf } from '../versions/editor.js';
import {
  ADDON_EVENTS,
  type ArchivableVerb,
  COUPON_EVENTS,
  type EventTypes,
  FEATURE_EVENTS,
  METER_EVENTS,
  PACK_EVENTS,
  PLAN_EVENTS,
  type VersionVerb,
} from './event-types.js';

export interface Change {
  before: Catalog;
  after: Catalog;
  announcedStatuses: ReadonlyMap<string, VersionStatus>;
  now: Instant;
}

/** Saves what differs. Events come in the order of dependence: meters, features, add-ons, plans, packs, coupons. */
export async function saveChanges(runtime: Runtime, tx: Transaction, change: Change): Promise<void> {
  const { before, after, now } = change;
  const storefront = storefrontOf(after, now);
  const announce = <Verb extends string>(
    types: EventTypes<Verb>,
    verbs: Verb[],
    refs: EventRefs,
    isPublic: boolean,
  ): void => {
    const audience = isPublic ? 'public' : 'backends';
    for (const verb of verbs)
      runtime.events.append(tx, { topic: 'catalog', type: types[verb], audience, refs });
  };

  for (const meter of after.meters) {
    const { archivedAt, ...definition } = meter;
    const verbs = archivableVerbs(before.meter(meter.slug), meter);
    if (verbs.length > 0) tx.save(meters, { slug: meter.slug, definition, archivedAt });
    announce(METER_EVENTS, verbs, { meterSlug: meter.slug }, false);
  }
  for (const feature of after.features) {
    const { archivedAt, ...definition } = feature;
    const verbs = archivableVerbs(before.feature(feature.key), feature);
    if (verbs.length > 0) tx.save(features, { key: feature.key, definition, archivedAt });
    announce(FEATURE_EVENTS, verbs, { featureKey: feature.key }, storefront.featureKeys.has(feature.key));
  }
  for (const { item, verbs } of changedVersions(before.addons, after.addons, change)) {
    if (verbs.includes('deleted')) await tx.delete(addons, { id: item.id });
    else
      tx.save(addons, {
        ...versionOf(item),
        announcedStatus: statusAt(item, now),
        definition: definitionOf(item),
      });
    const isPublic = hasStarted(item, now) && storefront.addonKeys.has(item.key);
    announce(ADDON_EVENTS, verbs, { addonId: item.id, addonKey: item.key }, isPublic);
  }
  for (const { item, verbs } of changedVersions(before.plans, after.plans, change)) {
    if (verbs.includes('deleted')) await tx.delete(plans, { id: item.id });
    else {
      const { name, description, isPrivate } = item;
      tx.save(plans, {
        ...versionOf(item),
        announcedStatus: statusAt(item, now),
        provider: 'NATIVE',
        name,
        description,
        isPrivate,
        definition: definitionOf(item),
        offer: null,
      });
    }
    announce(PLAN_EVENTS, verbs, { planId: item.id, planKey: item.key }, isPublicPlan(after, item, now));
  }
  const changedPacks = changedVersions(before.packs, after.packs, change).map(({ item }) => item);
  for (const pack of changedPacks)
    tx.save(packs, {
      ...versionOf(pack),
      announcedStatus: statusAt(pack, now),
      definition: definitionOf(pack),
    });
  for (const packKey of unique(changedPacks.map(({ key }) => key)))
    announce(PACK_EVENTS, [packVerb(packKey, change)], { packKey }, true);
  for (const coupon of after.coupons) {
    const { id, archivedAt, ...definition } = coupon;
    const verbs = archivableVerbs(before.coupon(coupon.code), coupon);
    if (verbs.length > 0) tx.save(coupons, { id, definition, archivedAt });
    announce(COUPON_EVENTS, verbs, { couponId: id }, false);
  }
}

/** A pack's versions are only its history, so its events tell of the pack as a whole. */
function packVerb(key: string, { before, after }: Change): ArchivableVerb {
  if (!after.pack(key)) return 'archived';
  if (before.pack(key)) return 'updated';
  return before.packs.of(key).length > 0 ? 'restored' : 'created';
}

function archivableVerbs(before: Archivable | null, after: Archivable): ArchivableVerb[] {
  if (!before) return ['created'];
  if (before.archivedAt !== after.archivedAt) return [after.archivedAt === null ? 'restored' : 'archived'];
  return isDeepStrictEqual(before, after) ? [] : ['updated'];
}

interface Changed<Item> {
  item: Item;
  verbs: VersionVerb[];
}

function changedVersions<Item extends Version>(
  before: Versions<Item>,
  after: Versions<Item>,
  { announcedStatuses, now }: Change,
): Changed<Item>[] {
  const deleted = before.all
    .filter(({ id }) => !after.byId(id))
    .map((item): Changed<Item> => ({ item, verbs: ['deleted'] }));
  const others = after.all.map((item): Changed<Item> => {
    const [announced, status] = [announcedStatuses.get(item.id), statusAt(item, now)];
    if (announced !== status) return { item, verbs: statusVerbs(announced, status) };
    return { item, verbs: isDeepStrictEqual(before.byId(item.id), item) ? [] : ['updated'] };
  });
  return [...deleted, ...others.filter(({ verbs }) => verbs.length > 0)];
}

function statusVerbs(announced: VersionStatus | undefined, status: VersionStatus): VersionVerb[] {
  // A whole life can pass while no server runs.
  if (status === 'ARCHIVED') return announced === 'ACTIVE' ? ['archived'] : ['published', 'archived'];
  return [({ DRAFT: 'created', SCHEDULED: 'scheduled', ACTIVE: 'published' } as const)[status]];
}
