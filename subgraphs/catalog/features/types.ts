import { ArgsType, Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { MeterFilters } from '../../../platform/pricing/filters.js';
import { StringFilterInput } from '../../../platform/pricing/graphql/filter-input.js';
import { DescribedInput, KEY_RULE } from '../../../platform/pricing/graphql/plan-inputs.js';
import type { CatalogFeature } from '../../../platform/pricing/meters.js';
import type { PoolMember } from '../../../platform/pricing/pools.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import { ArchivableArgs, ArchivableType, OptionallyNamedInput } from '../base-types.js';

@ObjectType(doc('A feature that a credit pool pays for.'))
export class PoolCost implements PoolMember {
  @Field(() => String, doc("The feature's key."))
  featureKey!: string;

  @Field(() => DecimalScalar, doc('What one unit of it takes from the pool.'))
  cost!: DecimalText;
}

@Entity('Feature', 'key', 'Something that customers are entitled to, or pay for by use.')
export class Feature extends ArchivableType implements CatalogFeature {
  @Field(() => String, doc('Its unique name.'))
  key!: string;

  @Field(
    () => String,
    maybe('The slug of the meter that counts its usage. Null if it is not metered, or is a credit pool.'),
  )
  meterSlug!: string | null;

  @Field(() => [PoolCost], maybe('What it pays for. Null unless it is a credit pool.'))
  pays?: PoolMember[];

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

@InputType(doc('A feature for a credit pool to pay for.'))
export class PoolCostInput {
  @Field(() => String, doc('A feature whose meter is a sum or a count, with no entitlement of its own.'))
  featureKey!: string;

  @Field(() => DecimalScalar, doc('What one unit of it takes from the pool. More than 0.'))
  cost!: DecimalText;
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

  @Field(() => [PoolCostInput], maybe('Makes it a credit pool, which has no meter and pays for these.'))
  pays?: PoolCostInput[] | null;
}

@InputType(doc('Changes to a feature. A field that is left out is kept.'))
export class FeatureUpdateInput extends OptionallyNamedInput {
  @Field(() => DecimalScalar, maybe('What one unit costs you.'))
  unitCost?: DecimalText | null;

  @Field(
    () => [PoolCostInput],
    maybe('All that a credit pool pays for from now on. Past usage keeps its cost.'),
  )
  pays?: PoolCostInput[] | null;
}

@ObjectType(doc('The result of a change to a feature.'))
export class FeaturePayload extends Payload {
  @Field(() => Feature, maybe('The feature as it is now.'))
  feature?: Feature;
}
