import { Entity } from '../../../../platform/subgraph/decorators.js';
import { EventType } from '../../../../platform/subgraph/events.js';

@Entity('BillingEvent', 'cursor', "A change to a customer's billing. Its objects are read as they are now.")
export class BillingEvent extends EventType {}
