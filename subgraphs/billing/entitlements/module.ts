import type { Module } from '../../../platform/subgraph/module.js';
import { createEntitlements } from '../migrations/440-entitlements.js';
import { addHoldsAndItemCount } from '../migrations/730-holds-and-item-count.js';
import { subscriptionSaved } from '../records/hooks.js';
import { poolCosts, usageChanged } from '../usage/hooks.js';
import { ConsumeResolver } from './consume/resolvers.js';
import { consumptionRetention } from './consume/retention.js';
import { defaultPlanModule } from './default-plan/module.js';
import { EntitlementGrantsResolver, EventGrantResolver, GrantResolver } from './grants/resolvers.js';
import { BurnResolver, EntitlementHistoryResolver } from './history/resolvers.js';
import { itemsModule } from './items/module.js';
import { keyVerificationModule } from './key-verification.js';
import { ManualEntitlementResolver } from './manual/resolvers.js';
import { onUsage } from './on-usage.js';
import { costsOutsideOwn } from './outside-pools.js';
import { packGrantsModule } from './packs/module.js';
import { recheckTimer } from './recheck.js';
import { reservationsModule } from './reservations/module.js';
import {
  CustomerEntitlementsResolver,
  EntitlementResolver,
  EntitlementSourceResolver,
  EventEntitlementResolver,
} from './resolvers.js';
import { changeTimer } from './save.js';
import { catalogFollower, catalogTimer, secondPassTimer } from './sources/catalog-pass.js';
import { purchaseTimer } from './sources/purchases.js';
import { CatalogFollowResolver } from './sources/resolvers.js';
import { followSubscription, subscriptionTimer } from './sources/subscriptions.js';
import { checkpoints, consumptions, entitlements, grants, owners, resets, turnResets } from './tables.js';
import { unmatchedModule } from './unmatched/module.js';

export const entitlementsModule: Module = {
  parts: [
    reservationsModule,
    itemsModule,
    consumptionRetention,
    keyVerificationModule,
    unmatchedModule,
    defaultPlanModule,
    packGrantsModule,
  ],
  tables: [entitlements, checkpoints, owners, grants, resets, turnResets, consumptions],
  migrations: [createEntitlements, addHoldsAndItemCount],
  timers: [changeTimer, recheckTimer, subscriptionTimer, purchaseTimer, catalogTimer, secondPassTimer],
  followers: [catalogFollower],
  hooks: [
    usageChanged.handledBy(onUsage),
    poolCosts.handledBy(costsOutsideOwn),
    subscriptionSaved.handledBy(followSubscription),
  ],
  resolvers: [
    EntitlementResolver,
    EntitlementSourceResolver,
    CustomerEntitlementsResolver,
    EventEntitlementResolver,
    ManualEntitlementResolver,
    ConsumeResolver,
    GrantResolver,
    EntitlementGrantsResolver,
    EventGrantResolver,
    EntitlementHistoryResolver,
    BurnResolver,
    CatalogFollowResolver,
  ],
};
