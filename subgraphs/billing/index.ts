import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { contractsModule } from './contracts/module.js';
import { CustomerUpsertResolver } from './customer-upsert.js';
import { customersModule } from './customers/module.js';
import { entitlementsModule } from './entitlements/module.js';
import { invoicingModule } from './invoicing/module.js';
import { mirrorModule } from './mirror/module.js';
import { notificationsModule } from './notifications/module.js';
import { packsModule } from './packs/module.js';
import { recordsModule } from './records/module.js';
import { sellingModule } from './selling/module.js';
import { usageModule } from './usage/module.js';

/** From the ground floor up. A hook's handlers run in this order. */
export const billing = new Subgraph('billing', [
  customersModule,
  recordsModule,
  usageModule,
  entitlementsModule,
  invoicingModule,
  contractsModule,
  packsModule,
  mirrorModule,
  notificationsModule,
  sellingModule,
  { resolvers: [CustomerUpsertResolver] },
]);
