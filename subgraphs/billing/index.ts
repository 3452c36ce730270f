import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { customersModule } from './customers/module.js';
import { eventsModule } from './events/module.js';
import { invoicesModule } from './invoices/module.js';
import { createRecords } from './migrations/410-records.js';
import { mirrorModule } from './mirror/module.js';
import { paymentsModule } from './payments/module.js';
import { subscriptionsModule } from './subscriptions/module.js';

export const billing = new Subgraph('billing', [
  { migrations: [createRecords] },
  customersModule,
  subscriptionsModule,
  invoicesModule,
  paymentsModule,
  mirrorModule,
  eventsModule,
]);
