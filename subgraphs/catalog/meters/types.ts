import { Field, InputType, ObjectType } from 'type-graphql';
import { MeterAggregationEnum } from '../../../platform/pricing/graphql/enums.js';
import { KEY_RULE } from '../../../platform/pricing/graphql/plan-inputs.js';
import type { Aggregation, CatalogMeter } from '../../../platform/pricing/meters.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import { ArchivableType, OptionallyNamedInput } from '../base-types.js';

@Entity('Meter', 'slug', 'Turns usage events of one type into a number. What it counts never changes.')
export class Meter extends ArchivableType implements CatalogMeter {
  @Field(() => String, doc('Its unique name.'))
  slug!: string;

  @Field(() => MeterAggregationEnum, doc('How it turns events into one number.'))
  aggregation!: Aggregation;

  @Field(() => String, doc('The CloudEvents `type` that it reads.'))
  eventType!: string;

  @Field(() => DateTimeScalar, maybe('Events before this do not count.'))
  eventFrom!: Instant | null;

  @Field(() => String, maybe("The JSON path of the value in an event's data. Null for COUNT."))
  valueProperty!: string | null;

  @Field(() => JsonScalar, doc('The JSON path of each dimension, by its name.'))
  groupBy!: Record<string, string>;
}

export const MeterConnection = connectionOf('Meter', () => Meter);

@InputType(doc('A new meter. Its name is its slug by default.'))
export class MeterCreateInput extends OptionallyNamedInput {
  @Field(() => String, doc(`Its unique name. ${KEY_RULE}`))
  slug!: string;

  @Field(() => MeterAggregationEnum, doc('How it turns events into one number.'))
  aggregation!: Aggregation;

  @Field(() => String, doc('The CloudEvents `type` to read.'))
  eventType!: string;

  @Field(() => DateTimeScalar, maybe('Leaves out events before this.'))
  eventFrom?: Instant | null;

  @Field(
    () => String,
    maybe('The JSON path of the value, such as `$.tokens`. COUNT takes none; the others need one.'),
  )
  valueProperty?: string | null;

  @Field(() => JsonScalar, maybe('Dimensions to group and filter by, such as `{ model: "$.model" }`.'))
  groupBy?: unknown;
}

@InputType(doc('Changes to a meter. A field that is left out is kept.'))
export class MeterUpdateInput extends OptionallyNamedInput {
  @Field(() => JsonScalar, maybe('All the dimensions that it has, and any new ones.'))
  groupBy?: unknown;
}

@ObjectType(doc('The result of a change to a meter.'))
export class MeterPayload extends Payload {
  @Field(() => Meter, maybe('The meter as it is now.'))
  meter?: Meter;
}
