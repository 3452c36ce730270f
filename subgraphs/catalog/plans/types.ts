import { ArgsType, Field, ID, Int } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { PlanStatus } from './status.js';
import type { PlanRow } from './tables.js';

const PlanStatusEnum = defineEnum<PlanStatus>('PlanStatus', 'Where a version of a plan is in its life.', {
  DRAFT: 'Not published yet.',
  SCHEDULED: 'Published, with a start in the future.',
  ACTIVE: 'On sale.',
  ARCHIVED: 'No longer on sale. Its subscribers keep it.',
});

@Entity('Plan', 'id', "Something that customers subscribe to. A provider's plan is read-only here.")
export class Plan {
  @Field(() => ID, doc('The id of this version, or `<provider>:<their id>` for a mirrored plan.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Where the plan is defined.'))
  provider!: Origin;

  @Field(
    () => String,
    doc("The name that all its versions share. For a mirrored plan, the provider's slug or id."),
  )
  key!: string;

  @Field(() => Int, doc('Counts from 1 for each key. Always 1 for a mirrored plan.'))
  version!: number;

  @Field(() => String, maybe('The display name.'))
  name!: string | null;

  @Field(() => String, maybe('What it offers, for people.'))
  description!: string | null;

  @Field(() => PlanStatusEnum, doc('Where this version is in its life.'))
  status!: PlanStatus;

  offer!: PlanRow['offer'];
}

export const PlanConnection = connectionOf('Plan', () => Plan);

@ArgsType()
export class PlansArgs extends PageArgs {
  @Field(() => ProviderEnum, maybe('Only plans defined there.'))
  provider?: Origin | null;
}
