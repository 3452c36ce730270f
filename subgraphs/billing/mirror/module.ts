import type { Module } from '../../../platform/subgraph/module.js';
import { createMirror } from '../migrations/420-mirror.js';
import { createProviderRecords } from '../migrations/422-provider-records.js';
import { accountsModule } from './accounts/module.js';
import { aggregationFailuresModule } from './aggregation-failures/module.js';
import { benefitGrantsModule } from './benefit-grants/module.js';
import { checkoutsModule } from './checkouts/module.js';
import { billingProjector } from './projector.js';
import {
  InvoiceDetailsResolver,
  PaymentMetadataResolver,
  PendingChangeResolver,
  SubscriptionDetailsResolver,
} from './resolvers.js';
import { seatsModule } from './seats/module.js';
import { links, mirroredItems } from './tables.js';

export const mirrorModule: Module = {
  parts: [accountsModule, checkoutsModule, benefitGrantsModule, seatsModule, aggregationFailuresModule],
  tables: [links, mirroredItems],
  migrations: [createMirror, createProviderRecords],
  projectors: [billingProjector],
  resolvers: [
    SubscriptionDetailsResolver,
    PaymentMetadataResolver,
    PendingChangeResolver,
    InvoiceDetailsResolver,
  ],
};
