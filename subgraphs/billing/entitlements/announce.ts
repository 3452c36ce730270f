import { groupBy } from '../../../platform/collections.js';
import type { Collector, Transaction } from '../../../platform/database/transaction.js';
import type { Origin } from '../../../platform/ids.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { sha256 } from '../../../platform/text.js';
import type { EntitlementValue } from './engine/value.js';
import { type Announced, type EntitlementKey, idOf } from './tables.js';

export const NOTHING_ANNOUNCED: Announced = {
  hasAccess: false,
  periodStart: null,
  terms: '',
  quantities: '',
};

export function announcementOf(value: EntitlementValue): Announced {
  if (value.type === null) return NOTHING_ANNOUNCED;
  const { hasAccess, config, isSoftLimit, balance, usage, overage, totalAvailable, currentUsagePeriod } =
    value;
  const sources = value.sources.map(({ ownerId, to, terms }) => [
    ownerId,
    to,
    terms.type === 'METERED' ? terms.allowance : terms.type === 'COUNTED' ? terms.limit : terms.type,
  ]);
  return {
    hasAccess,
    periodStart: currentUsagePeriod?.from ?? null,
    terms: fingerprint([config, isSoftLimit, sources]),
    quantities:
      usage === null
        ? ''
        : fingerprint([balance, usage, overage, totalAvailable, currentUsagePeriod, ...besides(value)]),
  };
}

/** What can change while the balance does not. Most entitlements have none of it. */
function besides({ reserved, memberUsage }: EntitlementValue): unknown[] {
  return [...(reserved === null || reserved === '0' ? [] : [reserved]), ...[...(memberUsage ?? [])].sort()];
}

function fingerprint(value: unknown): string {
  return sha256(JSON.stringify(value)).slice(0, 16);
}

interface Change extends EntitlementKey {
  provider: Origin;
  before: Announced;
  after: Announced;
}

/** Only a transaction's net change is announced: a plan change ends one source before it starts the next. */
export function announce(runtime: Runtime, tx: Transaction, change: Change): void {
  tx.collect(runtime.use(announcer), change);
}

function announcer({ events }: Runtime): Collector<Change> {
  return (tx, changes) => {
    for (const [first, ...later] of groupBy(changes, idOf).values()) {
      if (!first) continue;
      const { customerKey, featureKey, provider, after } = later.at(-1) ?? first;
      const event = { topic: 'billing', provider, ownerKey: customerKey, refs: { featureKey } } as const;
      for (const type of eventTypes(first.before, after))
        events.append(tx, { ...event, type, audience: 'members' });
      if (first.before.quantities !== after.quantities)
        events.append(tx, { ...event, type: 'entitlement.balance_changed', audience: 'internal' });
    }
    return Promise.resolve();
  };
}

function eventTypes(before: Announced, after: Announced): EventType<'billing'>[] {
  const types: EventType<'billing'>[] = [];
  if ((after.periodStart ?? -Infinity) > (before.periodStart ?? Infinity)) types.push('entitlement.reset');
  if (after.hasAccess !== before.hasAccess)
    types.push(after.hasAccess ? 'entitlement.access_gained' : 'entitlement.access_lost');
  else if (after.terms !== before.terms) types.push('entitlement.updated');
  return types;
}
