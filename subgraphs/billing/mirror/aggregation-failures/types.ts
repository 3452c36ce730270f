import { Field, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { PeriodType } from '../../../../platform/subgraph/shared-types.js';
import type { Period } from '../../../../platform/time/instant.js';
import { MirroredRecord } from '../../records/types.js';

@ObjectType(doc("One usage event that a provider could not count, and why, in the provider's words."))
export class AggregationFailureSample {
  @Field(() => String, maybe('The id that you gave the event.'))
  eventId?: string | null;

  @Field(() => String, maybe('The kind of error, such as `validation_error`.'))
  code?: string | null;

  @Field(() => String, maybe('The field at fault.'))
  source?: string | null;

  @Field(() => String, maybe('What is wrong, for people.'))
  message?: string | null;
}

@ObjectType(doc("A provider's report of usage events that it took in and could not count. For backends."))
export class AggregationFailure extends MirroredRecord {
  @Field(() => PeriodType, maybe('When the provider took the events in.'))
  period?: Period | null;

  @Field(() => Int, maybe('How many events failed.'))
  failedEventCount?: number | null;

  @Field(() => [AggregationFailureSample], doc('Some of the failures.'))
  samples!: AggregationFailureSample[];
}

export const AggregationFailureConnection = connectionOf('AggregationFailure', () => AggregationFailure);
