import { sellerSource } from '../../../platform/runtime/sellers.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { askProvider } from '../contracts/hooks.js';
import { createSelling } from '../migrations/710-selling.js';
import { returnSettings } from './access.js';
import { changeAtProvider } from './changes.js';
import { orderExpiry, orderFollower, orderReview } from './follow.js';
import { SellerReadinessResolver } from './readiness.js';
import { SellingResolver, SubscriptionOfferResolver } from './resolvers.js';
import { attempts, orders } from './tables.js';

export const sellingModule: Module = {
  settings: [returnSettings],
  tables: [orders, attempts],
  migrations: [createSelling],
  resolvers: [SellingResolver, SubscriptionOfferResolver, SellerReadinessResolver],
  followers: [orderFollower],
  timers: [orderReview, orderExpiry],
  needs: [sellerSource],
  hooks: [askProvider.handledBy(changeAtProvider)],
};
