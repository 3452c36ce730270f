import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { sellersModule } from '../selling/sellers.js';
import { webhooksModule } from '../webhooks/module.js';
import { auditModule } from './audit/module.js';
import { ClockResolver } from './clock/resolvers.js';
import { DeliveryResolver } from './deliveries/resolvers.js';
import { linkedAccountErasure } from './links/erasure.js';
import { rebuildModule } from './rebuild/module.js';
import { retentionModule } from './retention/module.js';
import { StreamResolver } from './streams/resolvers.js';
import { syncModule } from './sync/module.js';

/** The gateway's own subgraph. It always runs in the gateway's process. */
export const operations = new Subgraph('operations', [
  webhooksModule,
  syncModule,
  sellersModule,
  { followers: [linkedAccountErasure] },
  rebuildModule,
  auditModule,
  retentionModule,
  { resolvers: [DeliveryResolver, ClockResolver, StreamResolver] },
]);
