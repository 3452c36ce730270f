import { Field, InputType, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import { Described, DescribedInput } from './described.js';

@ObjectType(doc('A group of consumers, such as those of one product or environment.'))
export class ApiKeyBucket extends Described {}

export const ApiKeyBucketConnection = connectionOf('ApiKeyBucket', () => ApiKeyBucket);

@InputType(
  doc('A bucket to make or change. In a change, a field that is left out stays, and null clears it.'),
)
export class ApiKeyBucketInput extends DescribedInput {
  @Field(() => String, doc('Its name: 1 to 128 lower-case letters, digits and hyphens.'))
  name!: string;
}

@ObjectType(doc('The result of a mutation of a bucket.'))
export class ApiKeyBucketPayload extends Payload {
  @Field(() => ApiKeyBucket, maybe('The bucket as it is now, or as it was before its deletion.'))
  apiKeyBucket?: ApiKeyBucket;
}
