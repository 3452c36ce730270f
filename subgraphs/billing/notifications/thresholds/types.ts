import { Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { defineEnum, doc } from '../../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import type { Threshold, ThresholdType } from './engine.js';

const ThresholdTypeEnum = defineEnum<ThresholdType>('BalanceThresholdType', 'What a threshold measures.', {
  USAGE_VALUE: "The period's usage is at least the value.",
  USAGE_PERCENTAGE: "The period's usage is at least this percentage of all that was available in it.",
  BALANCE_VALUE: 'The balance is at most the value.',
});

@ObjectType(doc('A mark on a metered entitlement. It is reached at equality.'))
@InputType('BalanceThresholdInput', doc('A mark on a metered entitlement. It is reached at equality.'))
export class BalanceThreshold implements Threshold {
  @Field(() => ThresholdTypeEnum, doc('What it measures.'))
  type!: ThresholdType;

  @Field(() => DecimalScalar, doc("A quantity in the feature's unit, or a percentage such as 80."))
  value!: DecimalText;
}
