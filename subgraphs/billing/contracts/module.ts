import type { Module } from '../../../platform/subgraph/module.js';
import { lineSource } from '../invoicing/line-source.js';
import { createNativeSubscriptions } from '../migrations/451-native-subscriptions.js';
import { usageChanged } from '../usage/hooks.js';
import { HeldFeaturesResolver } from './held-features.js';
import { subscriptionLines } from './line-source.js';
import { SubscriptionMutationResolver } from './mutations.js';
import { onUsage } from './on-usage.js';
import { billingTimer } from './renewal/worker.js';
import { NativeItemResolver, NativeSubscriptionResolver, PreviewResolver } from './resolvers.js';
import { billingPositions, chargeLedgers, contracts } from './tables.js';

export const contractsModule: Module = {
  tables: [contracts, chargeLedgers, billingPositions],
  migrations: [createNativeSubscriptions],
  timers: [billingTimer],
  hooks: [lineSource.handledBy(subscriptionLines), usageChanged.handledBy(onUsage)],
  resolvers: [
    SubscriptionMutationResolver,
    NativeSubscriptionResolver,
    NativeItemResolver,
    PreviewResolver,
    HeldFeaturesResolver,
  ],
};
