import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { BenefitGrantStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../../records/columns.js';
import { MirroredRecord } from '../../records/types.js';
import type { BenefitGrantRow } from './tables.js';

const BenefitGrantStatusEnum = defineEnum<BenefitGrantStatus>(
  'BenefitGrantStatus',
  'Where a benefit grant is in its life.',
  {
    PENDING: 'The provider has not been able to give it yet.',
    GRANTED: 'The customer has it.',
    REVOKED: 'Taken back.',
  },
);

@ObjectType(doc('A benefit that a provider has given to a customer.'))
export class BenefitGrant extends MirroredRecord {
  @Field(() => BenefitGrantStatusEnum, doc('Where it is in its life.'))
  status!: BenefitGrantStatus;

  @Field(() => ID, maybe('The id of the benefit, as in `ProviderOffer.benefits`.'))
  benefitId?: string | null;

  @Field(() => String, maybe("The provider's word for the sort of benefit, such as `license_keys`."))
  benefitType?: string | null;

  @Field(() => String, maybe('What the benefit is, for people.'))
  description?: string | null;

  @Field(() => String, maybe('The entitlement that it switches on.'))
  featureKey?: string | null;

  @Field(() => DateTimeScalar, maybe('When it was given.'))
  grantedAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was taken back, if the provider has said.'))
  revokedAt?: Instant | null;

  row!: BenefitGrantRow;
}

export const BenefitGrantConnection = connectionOf('BenefitGrant', () => BenefitGrant);

@ArgsType()
export class BenefitGrantsArgs extends RecordArgs {
  @Field(() => BenefitGrantStatusEnum, maybe('Only benefit grants with this status.'))
  status?: BenefitGrantStatus | null;
}
