import { ArgsType, Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { MeterFilters } from '../../../platform/pricing/filters.js';
import { StringFilterInput } from '../../../platform/pricing/graphql/filter-input.js';
import { DescribedInput, KEY_RULE } from '../../../platform/pricing/graphql/plan-inputs.js';
import type { CatalogFeature } from '../../../platform/pricing/meters.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import { ArchivableArgs, ArchivableType, OptionallyNamedInput } from '../base-types.js';

@Entity('Feature', 'key', 'Something that customers are entitled to, or pay for by use.')
export class Feature extends ArchivableType implements CatalogFeature {
  @Field(() => String, doc('Its unique name.'))
  key!: string;

  @Field(() => String, maybe('The slug of the meter that counts its usage. Null if it is not metered.'))
  meterSlug!: string | null;

  meterFilters!: MeterFilters;
  unitCost!: DecimalText | null;
}

export const FeatureConnection = connectionOf('Feature', () => Feature);

@ArgsType()
export class FeaturesArgs extends ArchivableArgs {
  @Field(() => String, maybe('Only features that count with this meter.'))
  meterSlug?: string | null;
}

@InputType(doc("A condition on one of a meter's dimensions."))
export class FeatureFilterInput {
  @Field(() => String, doc("A name in the meter's `groupBy`."))
  dimension!: string;

  @Field(() => StringFilterInput, doc('What its value must be. A missing value counts as the empty string.'))
  filter!: StringFilterInput;
}

@InputType(doc("A new feature. Its meter and filters can't be changed later."))
export class FeatureCreateInput extends DescribedInput {
  @Field(() => String, doc(`Its unique name. ${KEY_RULE}`))
  key!: string;

  @Field(() => String, maybe('The meter that counts its usage.'))
  meterSlug?: string | null;

  @Field(() => [FeatureFilterInput], maybe('Only events that pass all of these count for the feature.'))
  meterGroupByFilters?: FeatureFilterInput[] | null;

  @Field(() => DecimalScalar, maybe('What one unit costs you, for your own reports. It is never billed.'))
  unitCost?: DecimalText | null;
}

@InputType(doc('Changes to a feature. A field that is left out is kept.'))
export class FeatureUpdateInput extends OptionallyNamedInput {
  @Field(() => DecimalScalar, maybe('What one unit costs you.'))
  unitCost?: DecimalText | null;
}

@ObjectType(doc('The result of a change to a feature.'))
export class FeaturePayload extends Payload {
  @Field(() => Feature, maybe('The feature as it is now.'))
  feature?: Feature;
}
