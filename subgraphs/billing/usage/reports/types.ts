import { ArgsType, Field, InputType, ObjectType } from 'type-graphql';
import type { Decimal } from '../../../../platform/money/decimal.js';
import { StringFilterInput } from '../../../../platform/pricing/graphql/filter-input.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { PeriodType } from '../../../../platform/subgraph/shared-types.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { WindowSize } from './windows.js';

const WindowSizeEnum = defineEnum<WindowSize>('WindowSize', 'How finely usage is cut over time.', {
  MINUTE: 'Each minute.',
  HOUR: "Each hour of the time zone's clock.",
  DAY: "Each day of the time zone's calendar, which may have 23 or 25 hours.",
  MONTH: "Each month of the time zone's calendar.",
});

@ObjectType(doc('The usage of one window and group.'))
export class UsageRow {
  @Field(() => PeriodType, doc("The window. The first and the last are cut to the report's period."))
  period!: Period;

  @Field(
    () => JsonScalar,
    doc('The value of each dimension in `groupBy`: a string, or null where events lack it.'),
  )
  groups!: Record<string, string | null>;

  @Field(() => DecimalScalar, doc("The figure, by the meter's aggregation. Zero where there is no usage."))
  value!: Decimal;
}

@ObjectType(doc('Usage over a period.'))
export class UsageReport {
  @Field(() => PeriodType, doc('The time that it covers.'))
  period!: Period;

  @Field(
    () => DecimalScalar,
    doc("The figure for the whole period and all groups, by the meter's aggregation."),
  )
  total!: Decimal;

  @Field(() => [UsageRow], doc('The figures by window, and within a window by group.'))
  rows!: UsageRow[];
}

@InputType(
  doc('Conditions on one dimension, which must all hold. Where events lack it, it is the empty string.'),
)
export class UsageFilterInput extends StringFilterInput {
  @Field(() => String, doc('A name that `groupBy` would take.'))
  dimension!: string;
}

@ArgsType()
export class UsageRangeArgs {
  @Field(
    () => DateTimeScalar,
    maybe('The first instant. By default there are 30 windows, or with no `windowSize` all history.'),
  )
  from?: Instant | null;

  @Field(
    () => DateTimeScalar,
    maybe('The first instant that is left out. By default, usage up to and including now counts.'),
  )
  to?: Instant | null;

  @Field(() => WindowSizeEnum, maybe('Without it, the whole period is one window.'))
  windowSize?: WindowSize | null;

  @Field(() => String, maybe('The IANA time zone in which windows start. UTC by default.'))
  timeZone?: string | null;
}

@ArgsType()
export class FeatureUsageArgs extends UsageRangeArgs {
  @Field(() => String, doc("The feature's key."))
  featureKey!: string;
}

@ArgsType()
export class MeterQueryArgs extends UsageRangeArgs {
  @Field(() => String, doc("The meter's slug."))
  meterSlug!: string;

  @Field(() => String, maybe("Whose usage. By default the caller's own, or everyone's for a backend."))
  customerKey?: string | null;

  @Field(
    () => [String],
    maybe("The meter's dimensions, and `customer`, `subject`, `consumer` or `subscription`."),
  )
  groupBy?: string[] | null;

  @Field(() => [UsageFilterInput], maybe('Only events that pass all of these.'))
  filters?: UsageFilterInput[] | null;
}
