import { Subgraph } from '../../platform/subgraph/subgraph.js';
import { eventsModule } from './events/module.js';
import { offersModule } from './offers/module.js';
import { plansModule } from './plans/module.js';

export const catalog = new Subgraph('catalog', [plansModule, offersModule, eventsModule]);
