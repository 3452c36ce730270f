import type { Module } from '../../../platform/subgraph/module.js';
import { idempotencyModule } from '../idempotency/module.js';
import { createNativeSubscriptions } from '../migrations/451-native-subscriptions.js';
import { billingTimer } from './billing/worker.js';
import { SubscriptionMutationResolver } from './mutations.js';
import { NativeItemResolver, NativeSubscriptionResolver, PreviewResolver } from './resolvers.js';
import { billingPositions, chargeAccounts, contracts } from './tables.js';

export const nativeSubscriptionsModule: Module = {
  parts: [idempotencyModule],
  tables: [contracts, chargeAccounts, billingPositions],
  migrations: [createNativeSubscriptions],
  timers: [billingTimer],
  resolvers: [SubscriptionMutationResolver, NativeSubscriptionResolver, NativeItemResolver, PreviewResolver],
};
