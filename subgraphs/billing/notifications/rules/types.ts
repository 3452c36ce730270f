import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import { Setup, SetupInput } from '../setup.js';
import { BalanceThreshold } from '../thresholds/types.js';
import type { RuleType } from './tables.js';

const RuleTypeEnum = defineEnum<RuleType>('NotificationRuleType', 'What a rule notifies of.', {
  BALANCE_THRESHOLD:
    'A metered entitlement reaches one of its `thresholds`. Each is sent once a usage period.',
  ENTITLEMENT_RESET: 'A metered entitlement starts a new usage period.',
  INVOICE_CREATED: 'An invoice is made, by Tollgraph or by a provider.',
  INVOICE_UPDATED: 'An invoice changes, in its status or otherwise.',
  BILLING_EVENT: 'Any billing event, or those of its `eventTypes`.',
});

@ObjectType(doc('Says what is sent to which channels.'))
export class NotificationRule extends Setup {
  @Field(() => RuleTypeEnum, doc('What it notifies of.'))
  type!: RuleType;

  @Field(() => [BalanceThreshold], doc('The thresholds of a `BALANCE_THRESHOLD` rule.'))
  thresholds!: BalanceThreshold[];

  @Field(() => [String], doc('The only features that it watches. Empty for all.'))
  featureKeys!: string[];

  @Field(() => [String], doc('The only events that a `BILLING_EVENT` rule forwards. Empty for all.'))
  eventTypes!: string[];

  channelIds!: string[];
}

export const NotificationRuleConnection = connectionOf('NotificationRule', () => NotificationRule);

@ArgsType()
export class NotificationRulesArgs extends PageArgs {
  @Field(() => RuleTypeEnum, maybe('Only rules of this type.'))
  type?: RuleType | null;
}

@InputType()
export abstract class RuleFields extends SetupInput {
  @Field(
    () => [ID],
    maybe('1 to 5 channels. A `BALANCE_THRESHOLD` rule may have none, and then feeds only `billingEvents`.'),
  )
  channelIds?: string[] | null;

  @Field(() => [BalanceThreshold], maybe('For `BALANCE_THRESHOLD`: 1 to 10 thresholds.'))
  thresholds?: BalanceThreshold[] | null;

  @Field(
    () => [String],
    maybe('For `BALANCE_THRESHOLD` and `ENTITLEMENT_RESET`: the only features to watch. Empty for all.'),
  )
  featureKeys?: string[] | null;

  @Field(
    () => [String],
    maybe('For `BILLING_EVENT`: types such as `invoice.paid` or `subscription.*`. Empty for all.'),
  )
  eventTypes?: string[] | null;
}

@InputType(doc('A rule to make. It applies to what happens from now on.'))
export class NotificationRuleCreateInput extends RuleFields {
  @Field(() => String, doc('What you call it.'))
  declare name: string;

  @Field(() => RuleTypeEnum, doc('What it notifies of. It never changes.'))
  type!: RuleType;
}

@InputType(doc('Changes to a rule. A field that is left out or null stays as it is.'))
export class NotificationRuleUpdateInput extends RuleFields {
  @Field(() => ID, doc("The rule's id."))
  id!: string;

  @Field(() => String, maybe('What you call it.'))
  declare name?: string | null;
}

@ObjectType(doc('The result of a mutation of a rule.'))
export class NotificationRulePayload extends Payload {
  @Field(() => NotificationRule, maybe('The rule as it is now, or as it was before its deletion.'))
  notificationRule?: NotificationRule;
}
