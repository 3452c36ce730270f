import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import { EntitlementTypeEnum } from '../../../platform/pricing/graphql/enums.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import {
  DateTimeScalar,
  DecimalScalar,
  DurationScalar,
  JsonScalar,
} from '../../../platform/subgraph/scalars.js';
import { Payload, PeriodType, ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant, Period } from '../../../platform/time/instant.js';
import type { SourceKind } from './engine/timeline.js';
import type { EntitlementType, EntitlementValue } from './engine/value.js';

@ObjectType(doc('What one customer may do with one feature now, whatever it comes from.'))
export class Entitlement {
  @Field(() => ID, doc('Stays the same for this customer and feature.'))
  id!: string;

  @Field(() => String, doc("The feature's key."))
  featureKey!: string;

  @Field(() => EntitlementTypeEnum, maybe('Null where the customer has none. Metered if any source is.'))
  type!: EntitlementType | null;

  @Field(() => Boolean, doc('Whether any source gives access. A hard limit gives it while there is balance.'))
  hasAccess!: boolean;

  @Field(
    () => DecimalScalar,
    maybe('What is left of all allowances and grants, or the free places of a count. Null for other types.'),
  )
  balance!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('What open reservations hold. `balance` is what is left beside it.'))
  reserved!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('What has been used in this usage period, or the number of items held.'))
  usage!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('The usage that nothing has covered, or the items beyond the limit.'))
  overage!: DecimalText | null;

  @Field(
    () => DecimalScalar,
    maybe(
      "The 100% of a gauge: all that is left, reserved or burnt in this usage period, or a count's limit.",
    ),
  )
  totalAvailable!: DecimalText | null;

  @Field(() => Boolean, maybe('Whether access goes on when the balance is spent.'))
  isSoftLimit!: boolean | null;

  @Field(() => JsonScalar, maybe("A static source's value: the one set by hand, else the newest."))
  config!: unknown;

  @Field(() => PeriodType, maybe('From the last reset to the next.'))
  currentUsagePeriod!: Period | null;

  customerKey!: string;
  sources!: EntitlementValue['sources'];
  remaining!: EntitlementValue['remaining'];
  creditCost!: EntitlementValue['creditCost'];
  showsQuantities!: boolean;
}

export const SourceKindEnum = defineEnum<EntitlementSource['kind']>(
  'EntitlementSourceKind',
  'What gives a customer a feature.',
  {
    SUBSCRIPTION: "A subscription's plan, whoever takes the money.",
    PURCHASE: 'A plan that was bought once, for life.',
    ADDON: 'An add-on of a subscription.',
    BENEFIT: 'A benefit that a provider has granted.',
    PROVIDER_METER: 'A balance that a provider keeps.',
    MANUAL: '`entitlementCreate`.',
    DEFAULT_PLAN: 'The plan of every customer who has no other.',
    PACK: 'Packs that were bought. What they bring is in `grants`.',
  },
);

@ObjectType(doc('One reason why a customer has a feature.'))
export class EntitlementSource {
  @Field(() => SourceKindEnum, doc('What it is.'))
  kind!: SourceKind | 'PURCHASE';

  @Field(() => ProviderEnum, doc('The system that it comes from.'))
  provider!: Origin;

  @Field(() => EntitlementTypeEnum, doc('What kind of entitlement it gives.'))
  type!: EntitlementType;

  @Field(() => DateTimeScalar, maybe('When it first gave the feature. Null if the provider does not say.'))
  activeFrom!: Instant | null;

  @Field(
    () => DateTimeScalar,
    maybe('When it will stop giving the feature on these terms, if that is known.'),
  )
  activeTo!: Instant | null;

  @Field(() => DecimalScalar, maybe('What it brings in each usage period.'))
  issueAfterReset!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('What is left of that.'))
  balance!: DecimalText | null;

  @Field(() => DecimalScalar, maybe('How many items a counted source has places for, if it sets a limit.'))
  limit!: DecimalText | null;

  @Field(
    () => DurationScalar,
    maybe('The length of its usage period. The oldest source sets the one in force.'),
  )
  usagePeriod!: Duration | null;

  @Field(() => Boolean, maybe('Whether overage is carried across a reset.'))
  preserveOverageAtReset!: boolean | null;

  ownerId!: string;
}

@ObjectType('Recurrence', doc('Instants that are a whole number of intervals from an anchor.'))
export class RecurrenceType {
  @Field(() => DurationScalar, doc('The time from one to the next.'))
  interval!: Duration;

  @Field(() => DateTimeScalar, doc('One of the instants.'))
  anchor!: Instant;
}

@InputType(doc('Instants that are a whole number of intervals from an anchor.'))
export class RecurrenceInput {
  @Field(() => DurationScalar, doc('The time from one to the next: at least an hour.'))
  interval!: Duration;

  @Field(() => DateTimeScalar, maybe('One of the instants. By default, the start of what recurs.'))
  anchor?: Instant | null;
}

@InputType()
export abstract class EntitlementKeyInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => String, doc("The feature's key."))
  featureKey!: string;
}

@ObjectType(doc('The result of a change to an entitlement.'))
export class EntitlementPayload extends Payload {
  @Field(() => Entitlement, maybe('The entitlement as it is now.'))
  entitlement?: Entitlement | null;
}
