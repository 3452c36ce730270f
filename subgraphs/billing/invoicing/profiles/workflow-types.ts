import { Field, InputType, Int, ObjectType } from 'type-graphql';
import { TaxBehaviorEnum } from '../../../../platform/pricing/graphql/enums.js';
import type { TaxBehavior } from '../../../../platform/pricing/rate-cards.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DurationScalar } from '../../../../platform/subgraph/scalars.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type {
  CollectionMethod,
  CollectionSchedule,
  EndProrationMode,
  PaymentAppName,
  SandboxOutcome,
  Workflow,
} from './workflow.js';

const PaymentAppEnum = defineEnum<PaymentAppName>('PaymentApp', 'What collects the money for an invoice.', {
  MANUAL: 'Nothing does. An invoice stays unpaid until `invoicePaymentReport` says otherwise.',
  SANDBOX: 'It pretends to charge, for trying things out.',
  STRIPE: 'Stripe Invoicing.',
});

const CollectionMethodEnum = defineEnum<CollectionMethod>('CollectionMethod', 'How the money is asked for.', {
  CHARGE_AUTOMATICALLY: "The customer's saved payment method is charged.",
  SEND_INVOICE: 'The customer gets an email with a link to pay.',
});

const EndProrationModeEnum = defineEnum<EndProrationMode>(
  'SubscriptionEndProrationMode',
  "What a subscription's last, partial period costs.",
  {
    BILL_ACTUAL_PERIOD: 'Its share of the fee.',
    BILL_FULL_PERIOD: 'The whole fee.',
  },
);

const SandboxOutcomeEnum = defineEnum<SandboxOutcome>('SandboxOutcome', 'How a pretended charge goes.', {
  PAID: 'It succeeds.',
  PAYMENT_FAILED: 'It is declined.',
  ACTION_REQUIRED: 'It waits for the customer.',
  PAYMENT_UNCOLLECTIBLE: 'The invoice is written off.',
});

@ObjectType('CollectionSchedule', doc('Recurring times at which lines are collected.'))
@InputType('CollectionScheduleInput', doc('Recurring times at which lines are collected.'))
export class CollectionScheduleType implements CollectionSchedule {
  @Field(() => DurationScalar, doc('The time between collections, at least an hour.'))
  interval!: Duration;

  @Field(() => DateTimeScalar, doc('Any one of the times.'))
  anchor!: Instant;
}

@ObjectType(doc('How invoices are made and collected.'))
export class BillingWorkflow implements Workflow {
  @Field(() => DurationScalar, doc('How long a draft with usage waits for late events.'))
  collectionInterval!: Duration;

  @Field(
    () => CollectionScheduleType,
    maybe('Collects usage and one-off lines only at these times. Null follows each subscription.'),
  )
  collectionSchedule!: CollectionSchedule | null;

  @Field(() => Boolean, doc('Whether drafts are issued without approval.'))
  autoAdvance!: boolean;

  @Field(() => DurationScalar, doc('How long a collected draft stays editable.'))
  draftPeriod!: Duration;

  @Field(() => DurationScalar, doc('How long the customer has to pay.'))
  dueAfter!: Duration;

  @Field(() => Boolean, doc('Whether `invoicePendingLines` bills the usage of a period that is not over.'))
  progressiveBilling!: boolean;

  @Field(() => EndProrationModeEnum, doc("What a subscription's last, partial period costs."))
  subscriptionEndProrationMode!: EndProrationMode;

  @Field(() => Boolean, doc('Whether tax is charged.'))
  taxEnabled!: boolean;

  @Field(() => Boolean, doc("Whether a draft is held when its tax can't be worked out."))
  taxEnforced!: boolean;

  @Field(() => TaxBehaviorEnum, doc('For prices that do not say whether they hold their tax.'))
  defaultTaxBehavior!: TaxBehavior;

  @Field(() => String, maybe('For prices with no tax code of their own.'))
  defaultTaxCode!: string | null;

  @Field(
    () => String,
    maybe('Printed where `taxEnabled` is off, such as the provision that exempts the sale.'),
  )
  taxExemptionNote!: string | null;

  @Field(() => PaymentAppEnum, doc('What collects the money.'))
  paymentApp!: PaymentAppName;

  @Field(() => CollectionMethodEnum, doc('STRIPE: how the money is asked for.'))
  collectionMethod!: CollectionMethod;

  @Field(() => Boolean, doc('MANUAL: whether a draft waits for `invoiceDraftSynchronize`.'))
  draftSyncHook!: boolean;

  @Field(() => Boolean, doc('MANUAL: whether issuing waits for `invoiceIssuingSynchronize`.'))
  issuingSyncHook!: boolean;

  @Field(() => SandboxOutcomeEnum, doc("SANDBOX: how an invoice's first charge goes."))
  sandboxOutcome!: SandboxOutcome;

  @Field(() => Boolean, doc('STRIPE: whether Stripe Tax takes the place of the configured rates.'))
  stripeTax!: boolean;

  @Field(
    () => Int,
    doc("SANDBOX: how many of an invoice's charges go as `sandboxOutcome` says. The next succeeds."),
  )
  sandboxAttempts!: number;

  @Field(
    () => Boolean,
    doc('Whether an overdue invoice makes its subscription past due, as a failed payment does.'),
  )
  overdueIsPastDue!: boolean;

  @Field(
    () => [DurationScalar],
    doc('How long to wait after each failed charge before the next. Only for an app that charges.'),
  )
  paymentRetries!: Duration[];

  @Field(() => DurationScalar, maybe('How long a subscription may stay past due before it is ended.'))
  cancelAfterPastDue!: Duration | null;

  @Field(
    () => Boolean,
    doc('Whether customers need a saved payment method to take, by themselves, something that costs money.'),
  )
  requirePaymentMethod!: boolean;
}

@InputType(
  doc(
    "Changes to a workflow. A field that is left out stays as it is. Null restores the default, or in an override the profile's value.",
  ),
)
export class BillingWorkflowInput implements Partial<Record<keyof Workflow, unknown>> {
  @Field(() => DurationScalar, maybe('How long a draft with usage waits for late events.'))
  collectionInterval?: Duration | null;

  @Field(
    () => CollectionScheduleType,
    maybe('Collects usage and one-off lines only at these times. Null follows each subscription.'),
  )
  collectionSchedule?: CollectionSchedule | null;

  @Field(() => Boolean, maybe('Whether drafts are issued without approval.'))
  autoAdvance?: boolean | null;

  @Field(() => DurationScalar, maybe('How long a collected draft stays editable.'))
  draftPeriod?: Duration | null;

  @Field(() => DurationScalar, maybe('How long the customer has to pay.'))
  dueAfter?: Duration | null;

  @Field(() => Boolean, maybe('Whether `invoicePendingLines` bills the usage of a period that is not over.'))
  progressiveBilling?: boolean | null;

  @Field(() => EndProrationModeEnum, maybe("What a subscription's last, partial period costs."))
  subscriptionEndProrationMode?: EndProrationMode | null;

  @Field(() => Boolean, maybe('Whether tax is charged.'))
  taxEnabled?: boolean | null;

  @Field(() => Boolean, maybe("Whether a draft is held when its tax can't be worked out."))
  taxEnforced?: boolean | null;

  @Field(() => TaxBehaviorEnum, maybe('For prices that do not say whether they hold their tax.'))
  defaultTaxBehavior?: TaxBehavior | null;

  @Field(() => String, maybe('For prices with no tax code of their own.'))
  defaultTaxCode?: string | null;

  @Field(
    () => String,
    maybe('Printed where `taxEnabled` is off, such as the provision that exempts the sale.'),
  )
  taxExemptionNote?: string | null;

  @Field(() => PaymentAppEnum, maybe('What collects the money.'))
  paymentApp?: PaymentAppName | null;

  @Field(() => CollectionMethodEnum, maybe('STRIPE: how the money is asked for.'))
  collectionMethod?: CollectionMethod | null;

  @Field(() => Boolean, maybe('MANUAL: whether a draft waits for `invoiceDraftSynchronize`.'))
  draftSyncHook?: boolean | null;

  @Field(() => Boolean, maybe('MANUAL: whether issuing waits for `invoiceIssuingSynchronize`.'))
  issuingSyncHook?: boolean | null;

  @Field(() => SandboxOutcomeEnum, maybe("SANDBOX: how an invoice's first charge goes."))
  sandboxOutcome?: SandboxOutcome | null;

  @Field(() => Boolean, maybe('STRIPE: whether Stripe Tax takes the place of the configured rates.'))
  stripeTax?: boolean | null;

  @Field(
    () => Int,
    maybe("SANDBOX: how many of an invoice's charges go as `sandboxOutcome` says. The next succeeds."),
  )
  sandboxAttempts?: number | null;

  @Field(
    () => Boolean,
    maybe('Whether an overdue invoice makes its subscription past due, as a failed payment does.'),
  )
  overdueIsPastDue?: boolean | null;

  @Field(
    () => [DurationScalar],
    maybe('How long to wait after each failed charge before the next. Only for an app that charges.'),
  )
  paymentRetries?: Duration[] | null;

  @Field(() => DurationScalar, maybe('How long a subscription may stay past due before it is ended.'))
  cancelAfterPastDue?: Duration | null;

  @Field(
    () => Boolean,
    maybe(
      'Whether customers need a saved payment method to take, by themselves, something that costs money.',
    ),
  )
  requirePaymentMethod?: boolean | null;
}
