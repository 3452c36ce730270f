import { ArgsType, Field, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { connectionOf, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, DurationScalar } from '../../../../platform/subgraph/scalars.js';
import { PeriodType } from '../../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { SourceKind } from '../engine/timeline.js';
import { SourceKindEnum } from '../types.js';

@ObjectType('BalanceWindow', doc('The usage and balance of an entitlement over some time.'))
export class BalanceWindow {
  @Field(() => PeriodType, doc('The time that it covers.'))
  period!: Period;

  @Field(() => DecimalScalar, doc('How much usage rose in it.'))
  usage!: DecimalText;

  @Field(() => DecimalScalar, doc('The balance at its start, after any reset or grant at that instant.'))
  balanceAtStart!: DecimalText;

  @Field(() => DecimalScalar, doc('The balance just before its end.'))
  balanceAtEnd!: DecimalText;

  @Field(() => DecimalScalar, doc('The overage just before its end.'))
  overage!: DecimalText;
}

@ObjectType(doc('What became of one allowance or grant in a segment of the burn-down.'))
export class Burn {
  @Field(() => SourceKindEnum, maybe('Where the allowance comes from. Null for a grant.'))
  sourceKind!: SourceKind | null;

  @Field(() => DecimalScalar, doc('What was burnt of it.'))
  usage!: DecimalText;

  @Field(() => DecimalScalar, doc("What was left of it at the segment's start."))
  balanceAtStart!: DecimalText;

  @Field(() => DecimalScalar, doc("What was left of it at the segment's end."))
  balanceAtEnd!: DecimalText;

  grantId!: string | null;
}

@ObjectType(doc('A stretch of time in which nothing but usage changed the balance.'))
export class BurnDownSegment extends BalanceWindow {
  @Field(() => Boolean, doc('Whether a usage period begins with it.'))
  startsPeriod!: boolean;

  @Field(() => [Burn], doc('The allowances and grants that were live, in burn order.'))
  burns!: Burn[];
}

export const BalanceWindowConnection = connectionOf('BalanceWindow', () => BalanceWindow);
export const BurnDownSegmentConnection = connectionOf('BurnDownSegment', () => BurnDownSegment);

@ArgsType()
export class HistoryArgs extends PageArgs {
  @Field(() => DateTimeScalar, maybe('By default, the start of the current usage period.'))
  from?: Instant | null;

  @Field(() => DateTimeScalar, maybe('By default, and at the latest, just after now.'))
  to?: Instant | null;
}

@ArgsType()
export class BalanceHistoryArgs extends HistoryArgs {
  @Field(() => DurationScalar, maybe('The length of a window, counted from `from`. `P1D` by default.'))
  windowSize?: Duration | null;
}
