import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { documentModule } from './document/module.js';
import { eventsModule } from './events/module.js';
import { offersModule } from './offers/module.js';
import { plansModule } from './plans/module.js';
import { snapshotModule } from './snapshot/module.js';

export const catalog = new Subgraph('catalog', [
  snapshotModule,
  plansModule,
  documentModule,
  offersModule,
  eventsModule,
]);
