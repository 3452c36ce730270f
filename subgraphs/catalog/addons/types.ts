import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { AddonInstanceTypeEnum } from '../../../platform/pricing/graphql/enums.js';
import { DescribedInput, KEY_RULE, RateCardInput } from '../../../platform/pricing/graphql/plan-inputs.js';
import type { AddonInstanceType } from '../../../platform/pricing/plans.js';
import type { VersionStatus } from '../../../platform/pricing/versions.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import { DescribedType, OptionallyNamedInput } from '../base-types.js';
import { RateCard } from '../rate-cards/types.js';

export type AddonStatus = Exclude<VersionStatus, 'SCHEDULED'>;

const AddonStatusEnum = defineEnum<AddonStatus>(
  'AddonStatus',
  'Where a version of an add-on is in its life.',
  {
    DRAFT: 'Not published yet.',
    ACTIVE: 'On sale with the plans that offer it.',
    ARCHIVED: 'No longer on sale. Those who bought it keep it.',
  },
);

@Entity('Addon', 'id', "Rate cards that a subscriber can buy on top of a plan's.")
export class Addon extends DescribedType {
  @Field(() => ID, doc('The id of this version.'))
  id!: string;

  @Field(() => String, doc('The name that all its versions share.'))
  key!: string;

  @Field(() => Int, doc('Counts from 1 for each key.'))
  version!: number;

  @Field(() => AddonStatusEnum, doc('Where this version is in its life.'))
  status!: AddonStatus;

  @Field(() => DateTimeScalar, maybe('When it went on sale.'))
  effectiveFrom!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it went off sale.'))
  effectiveTo!: Instant | null;

  @Field(() => AddonInstanceTypeEnum, doc('How many of it a subscription may hold.'))
  instanceType!: AddonInstanceType;

  @Field(() => String, doc('The ISO 4217 code of its prices.'))
  currency!: string;

  @Field(
    () => [RateCard],
    doc("What one of it adds. A card with the key of one of the plan's merges into that."),
  )
  rateCards!: RateCard[];
}

export const AddonConnection = connectionOf('Addon', () => Addon);

@ArgsType()
export class AddonsArgs extends PageArgs {
  @Field(() => String, maybe('Only versions of this add-on.'))
  key?: string | null;

  @Field(
    () => AddonStatusEnum,
    maybe('Only versions with this status. By default, all for backends and ACTIVE for others.'),
  )
  status?: AddonStatus | null;
}

@InputType(doc('A draft of an add-on.'))
export class AddonCreateInput extends DescribedInput {
  @Field(() => String, doc(`With a key that is in use, the draft is its next version. ${KEY_RULE}`))
  key!: string;

  @Field(() => AddonInstanceTypeEnum, doc('MULTIPLE takes only flat prices.'))
  instanceType!: AddonInstanceType;

  @Field(() => String, maybe('An ISO 4217 code. USD by default.'))
  currency?: string | null;

  @Field(() => [RateCardInput], doc('At least one.'))
  rateCards!: RateCardInput[];
}

@InputType(doc('Changes to a draft of an add-on. A field that is left out is kept.'))
export class AddonUpdateInput extends OptionallyNamedInput {
  @Field(() => AddonInstanceTypeEnum, maybe('How many of it a subscription may hold.'))
  instanceType?: AddonInstanceType | null;

  @Field(() => String, maybe('An ISO 4217 code.'))
  currency?: string | null;

  @Field(() => [RateCardInput], maybe('Replaces all its rate cards.'))
  rateCards?: RateCardInput[] | null;
}

@ObjectType(doc('The result of a change to an add-on.'))
export class AddonPayload extends Payload {
  @Field(() => Addon, maybe('The version as it is now.'))
  addon?: Addon;
}
