import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { webhooksModule } from '../webhooks/module.js';
import { ClockResolver } from './clock/resolvers.js';
import { DeliveryResolver } from './deliveries/resolvers.js';
import { StreamResolver } from './streams/resolvers.js';

/** The gateway's own subgraph. It always runs in the gateway's process. */
export const operations = new Subgraph('operations', [
  webhooksModule,
  { resolvers: [DeliveryResolver, ClockResolver, StreamResolver] },
]);
