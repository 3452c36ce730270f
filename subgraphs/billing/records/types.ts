import { Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { EventEntity } from '../../../platform/subgraph/events.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';

/** The base of the types that only ever come from a provider. */
@ObjectType()
export abstract class MirroredRecord {
  @Field(() => ID, doc('`<provider>:<their id>`.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Where it comes from.'))
  provider!: Origin;

  @Field(() => DateTimeScalar, maybe('When the provider made it.'))
  createdAt?: Instant | null;
}

@Entity('BillingEvent', 'cursor', "A change to a customer's billing. Its objects are read as they are now.")
export class BillingEvent extends EventEntity {}
