import { Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import { Entitlement, EntitlementKeyInput } from '../types.js';

@InputType(doc('An amount of a feature to spend, if the customer may.'))
export class EntitlementConsumeInput extends EntitlementKeyInput {
  @Field(() => DecimalScalar, doc('More than 0, and whole on a COUNT meter.'))
  amount!: DecimalText;

  @Field(
    () => String,
    doc('A repeat for this customer and feature gets the first answer, and spends nothing.'),
  )
  idempotencyKey!: string;
}

@ObjectType(doc('The result of `entitlementConsume`.'))
export class EntitlementConsumePayload extends Payload {
  allowed?: boolean;

  @Field(() => Entitlement, maybe('The entitlement just after the decision. For a repeat, as it is now.'))
  entitlement?: Entitlement | null;
}
