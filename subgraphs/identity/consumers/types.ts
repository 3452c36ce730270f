import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../../platform/json.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import { Described, DescribedInput, type Tags } from '../buckets/described.js';

@ObjectType(doc('One user of your API, such as a customer or one of its applications. It holds API keys.'))
export class Consumer extends Described {
  @Field(
    () => JsonScalar,
    maybe('What your backend needs to know when it verifies a key. Null for all but backends.'),
  )
  metadata!: JsonObject | null;

  bucketId!: string;
  customerKey!: string | null;
}

export const ConsumerConnection = connectionOf('Consumer', () => Consumer);

@ObjectType(doc("Someone who may manage a consumer's keys without being its customer's admin."))
export class ConsumerManager {
  @Field(() => ID, doc('A ULID.'))
  id!: string;

  @Field(() => ID, maybe("The user's id, if the manager was named by it."))
  userId!: string | null;

  @Field(() => String, maybe('The address, if the manager is whichever user has verified it.'))
  email!: string | null;

  @Field(() => DateTimeScalar, doc('When the manager was added, in real time.'))
  createdAt!: Instant;
}

@ArgsType()
export class ConsumersArgs extends PageArgs {
  @Field(() => String, maybe('Only those in the bucket with this name.'))
  bucket?: string | null;

  @Field(() => String, maybe('Only those with this name.'))
  name?: string | null;

  @Field(() => String, maybe("Only this customer's."))
  customerKey?: string | null;

  @Field(() => JsonScalar, maybe('Only those with all of these tags. For backends.'))
  tags?: Tags | null;
}

@InputType(doc('A manager. Give one of the two fields.'))
export class ConsumerManagerInput {
  @Field(() => ID, maybe("A user's id."))
  userId?: string | null;

  @Field(() => String, maybe('An address. Whichever user has verified it, now or later, is the manager.'))
  email?: string | null;
}

@InputType()
export abstract class ConsumerFields extends DescribedInput {
  @Field(() => String, maybe('The customer whose entitlements its keys use, and whose admins manage them.'))
  customerKey?: string | null;

  @Field(() => JsonScalar, maybe('A JSON object of up to 4 KiB, which comes back with each verification.'))
  metadata?: JsonObject | null;
}

@InputType(doc('A consumer to make.'))
export class ConsumerCreateInput extends ConsumerFields {
  @Field(() => String, doc('Unique in its bucket.'))
  name!: string;

  @Field(() => String, maybe('The name of its bucket. `default` by default.'))
  bucket?: string | null;

  @Field(() => [ConsumerManagerInput], maybe('Its first managers.'))
  managers?: ConsumerManagerInput[] | null;
}

@InputType(doc('Changes to a consumer. A field that is left out stays as it is, and null clears it.'))
export class ConsumerUpdateInput extends ConsumerFields {
  @Field(() => ID, doc("The consumer's id."))
  id!: string;
}

@ObjectType(doc('The result of a mutation of a consumer.'))
export class ConsumerPayload extends Payload {
  @Field(() => Consumer, maybe('The consumer as it is now, or as it was before its deletion.'))
  consumer?: Consumer;
}
