import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { addonsModule } from './addons/module.js';
import { statusTimer } from './changes/change.js';
import { couponsModule } from './coupons/module.js';
import { CurrencyResolver } from './currencies/resolvers.js';
import { DocumentResolver } from './document/resolvers.js';
import { eventsModule } from './events/module.js';
import { featuresModule } from './features/module.js';
import { metersModule } from './meters/module.js';
import { createCatalog } from './migrations/300-catalog.js';
import { offersModule } from './offers/module.js';
import { packsModule } from './packs/module.js';
import { plansModule } from './plans/module.js';
import { QuoteResolver } from './quotes/resolvers.js';
import { SnapshotResolver } from './snapshot/resolvers.js';

export const catalog = new Subgraph('catalog', [
  { migrations: [createCatalog], timers: [statusTimer] },
  metersModule,
  featuresModule,
  plansModule,
  addonsModule,
  packsModule,
  couponsModule,
  offersModule,
  { resolvers: [DocumentResolver] },
  { resolvers: [QuoteResolver, CurrencyResolver, SnapshotResolver] },
  eventsModule,
]);
