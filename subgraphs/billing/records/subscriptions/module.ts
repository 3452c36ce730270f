import type { Module } from '../../../../platform/subgraph/module.js';
import {
  CustomerSubscriptionsResolver,
  SubscriptionItemResolver,
  SubscriptionResolver,
} from './resolvers.js';
import { standingTimer } from './save.js';
import { subscriptionSettings } from './settings.js';
import { subscriptions } from './tables.js';

export const subscriptionsModule: Module = {
  settings: [subscriptionSettings],
  tables: [subscriptions],
  timers: [standingTimer],
  resolvers: [SubscriptionResolver, SubscriptionItemResolver, CustomerSubscriptionsResolver],
};
