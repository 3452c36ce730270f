import { Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { doc } from '../../../../platform/subgraph/decorators.js';
import { ProviderEnum } from '../../../../platform/subgraph/shared-types.js';

@ObjectType(doc("A subscription that is paid for at a provider, and that no catalog plan's `soldAs` names."))
export class UnmatchedSubscription {
  @Field(() => ID, doc("The subscription's id."))
  id!: string;

  @Field(() => ProviderEnum, doc('Who sells it.'))
  provider!: Origin;

  @Field(
    () => [String],
    doc('Any one of these in `soldAs` would match it. Empty while the provider has not said what it sells.'),
  )
  externalIds!: string[];
}

export const UnmatchedSubscriptionConnection = connectionOf(
  'UnmatchedSubscription',
  () => UnmatchedSubscription,
);
