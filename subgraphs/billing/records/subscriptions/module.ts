import { reference } from '../../../../platform/subgraph/entities.js';
import type { Module } from '../../../../platform/subgraph/module.js';
import { loadSubscription } from './queries.js';
import {
  CustomerSubscriptionsResolver,
  SubscriptionItemResolver,
  SubscriptionResolver,
} from './resolvers.js';
import { standingTimer } from './save.js';
import { subscriptionSettings } from './settings.js';
import { subscriptions } from './tables.js';
import { BillingSubscription } from './types.js';

export const subscriptionsModule: Module = {
  settings: [subscriptionSettings],
  tables: [subscriptions],
  timers: [standingTimer],
  resolvers: [SubscriptionResolver, SubscriptionItemResolver, CustomerSubscriptionsResolver],
  references: [reference(BillingSubscription, loadSubscription)],
};
