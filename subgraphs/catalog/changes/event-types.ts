import type { EventType } from '../../../platform/runtime/events/types.js';

export type ArchivableVerb = 'created' | 'updated' | 'archived' | 'restored';
export type VersionVerb = 'created' | 'updated' | 'scheduled' | 'published' | 'archived' | 'deleted';

/** The event for each thing that can happen to one kind of object. */
export type EventTypes<Verb extends string> = Record<Verb, EventType<'catalog'>>;

export const METER_EVENTS: EventTypes<ArchivableVerb> = {
  created: 'meter.created',
  updated: 'meter.updated',
  archived: 'meter.archived',
  restored: 'meter.restored',
};

export const FEATURE_EVENTS: EventTypes<ArchivableVerb> = {
  created: 'feature.created',
  updated: 'feature.updated',
  archived: 'feature.archived',
  restored: 'feature.restored',
};

export const PACK_EVENTS: EventTypes<ArchivableVerb> = {
  created: 'pack.created',
  updated: 'pack.updated',
  archived: 'pack.archived',
  restored: 'pack.restored',
};

export const COUPON_EVENTS: EventTypes<ArchivableVerb> = {
  created: 'coupon.created',
  updated: 'coupon.updated',
  archived: 'coupon.archived',
  restored: 'coupon.restored',
};

export const ADDON_EVENTS: EventTypes<VersionVerb> = {
  created: 'addon.created',
  updated: 'addon.updated',
  scheduled: 'addon.scheduled',
  published: 'addon.published',
  archived: 'addon.archived',
  deleted: 'addon.deleted',
};

export const PLAN_EVENTS: EventTypes<VersionVerb> = {
  created: 'plan.created',
  updated: 'plan.updated',
  scheduled: 'plan.scheduled',
  published: 'plan.published',
  archived: 'plan.archived',
  deleted: 'plan.deleted',
};
