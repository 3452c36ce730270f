import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { catalogModule } from './catalog/module.js';
import { customersModule } from './customers/module.js';
import { entitlementsModule } from './entitlements/module.js';
import { eventsModule } from './events/module.js';
import { invoicesModule } from './invoices/module.js';
import { invoicingModule } from './invoicing/module.js';
import { createRecords } from './migrations/410-records.js';
import { mirrorModule } from './mirror/module.js';
import { nativeSubscriptionsModule } from './native-subscriptions/module.js';
import { notificationsModule } from './notifications/module.js';
import { paymentsModule } from './payments/module.js';
import { revenueModule } from './revenue/module.js';
import { subscriptionsModule } from './subscriptions/module.js';
import { usageModule } from './usage/module.js';
import { verificationsModule } from './verifications/module.js';

export const billing = new Subgraph('billing', [
  { migrations: [createRecords] },
  catalogModule,
  customersModule,
  subscriptionsModule,
  invoicesModule,
  paymentsModule,
  mirrorModule,
  usageModule,
  entitlementsModule,
  nativeSubscriptionsModule,
  invoicingModule,
  notificationsModule,
  verificationsModule,
  revenueModule,
  eventsModule,
]);
