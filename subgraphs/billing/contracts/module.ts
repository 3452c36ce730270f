import type { Module } from '../../../platform/subgraph/module.js';
import { type LineSource, lineSource } from '../invoicing/line-source.js';
import { createNativeSubscriptions } from '../migrations/451-native-subscriptions.js';
import { createDeletedOwners, keepPeriodsWhole } from '../migrations/600-whole-periods.js';
import { usageChanged } from '../usage/hooks.js';
import { couponsModule } from './coupons/module.js';
import { deletedOwnerTimer, ownerFollower } from './deleted-owners.js';
import { dunningModule } from './dunning/module.js';
import { HeldFeaturesResolver } from './held-features.js';
import { askProvider } from './hooks.js';
import { SubscriptionMutationResolver } from './mutations.js';
import { onUsage } from './on-usage.js';
import { booked, outcome, rerate } from './renewal/outcomes.js';
import { upcoming } from './renewal/upcoming.js';
import { billingTimer, catchUp, takeDue } from './renewal/worker.js';
import { NativeItemResolver, NativeSubscriptionResolver, PreviewResolver } from './resolvers.js';
import { billingPositions, chargeLedgers, contracts, deletedOwners } from './tables.js';

const subscriptionLines: LineSource = {
  booked,
  rerate,
  outcome,
  upcoming,
  async takeDue(runtime, tx, customerKey, { asOf, progressive }) {
    if (!(await tx.findOne(billingPositions, { customerKey }))) return [];
    const { position, now } = await catchUp(runtime, tx, customerKey);
    const progressiveThrough = progressive ? Math.min(asOf, now) : undefined;
    return takeDue(runtime, tx, position, { at: now, awaitsUsage: false, progressiveThrough }, now);
  },
};

export const contractsModule: Module = {
  tables: [contracts, chargeLedgers, billingPositions, deletedOwners],
  migrations: [createNativeSubscriptions, keepPeriodsWhole, createDeletedOwners],
  timers: [billingTimer, deletedOwnerTimer],
  followers: [ownerFollower],
  needs: [askProvider],
  hooks: [lineSource.handledBy(subscriptionLines), usageChanged.handledBy(onUsage)],
  parts: [couponsModule, dunningModule],
  resolvers: [
    SubscriptionMutationResolver,
    NativeSubscriptionResolver,
    NativeItemResolver,
    PreviewResolver,
    HeldFeaturesResolver,
  ],
};
