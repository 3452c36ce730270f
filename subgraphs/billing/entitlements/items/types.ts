import { Field, InputType, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { Entitlement, EntitlementKeyInput } from '../types.js';

const ITEM_KEY = "The merchant's id of the project, member or other thing that is counted.";

@ObjectType(doc("A thing that takes one place under a counted entitlement's limit."))
export class EntitlementItem {
  @Field(() => String, doc(ITEM_KEY))
  itemKey!: string;

  @Field(() => DateTimeScalar, doc('When it took its place.'))
  allocatedAt!: Instant;
}

export const EntitlementItemConnection = connectionOf('EntitlementItem', () => EntitlementItem);

@InputType(doc('One thing that is counted against a limit.'))
export class EntitlementItemInput extends EntitlementKeyInput {
  @Field(() => String, doc(ITEM_KEY))
  itemKey!: string;
}

@ObjectType(doc('The result of `entitlementAllocate` or `entitlementRelease`.'))
export class EntitlementItemPayload extends Payload {
  allowed?: boolean;

  @Field(() => Entitlement, maybe('The entitlement just after the decision.'))
  entitlement?: Entitlement | null;
}
