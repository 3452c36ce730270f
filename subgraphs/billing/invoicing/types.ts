import { Field, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import { TaxBehaviorEnum } from '../../../platform/pricing/graphql/enums.js';
import type { TaxBehavior } from '../../../platform/pricing/rate-cards.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import type { ExternalIds, LineManager, ValidationIssue } from './invoice.js';
import type { Action, RestingState } from './lifecycle/machine.js';
import type { DetailKind } from './lines.js';

export const InvoiceStateEnum = defineEnum<RestingState>(
  'InvoiceState',
  "The exact step that one of Tollgraph's own invoices is at.",
  {
    WAITING_FOR_COLLECTION: 'A draft that waits for late usage.',
    DRAFT_INVALID: 'A draft with a critical validation issue.',
    DRAFT_SYNCING: 'A draft that waits for its payment app.',
    DRAFT_SYNC_FAILED: 'A draft that its payment app refused.',
    WAITING_AUTO_APPROVAL: 'A draft that will be issued at `draftUntil`.',
    MANUAL_APPROVAL_NEEDED: 'A draft that waits for `invoiceApprove`.',
    ISSUING_SYNCING: 'It has its number, and waits for its payment app.',
    ISSUING_FAILED: 'It has its number, and its payment app refused it.',
    ISSUED: 'It waits to be paid.',
    PAYMENT_PENDING: 'It is being charged.',
    PAYMENT_FAILED: 'The last charge failed.',
    PAYMENT_ACTION_REQUIRED: 'The customer must confirm the payment.',
    OVERDUE: 'Unpaid after its due date.',
    PAID: 'Nothing is left to pay.',
    UNCOLLECTIBLE: 'Written off. It can still be paid or voided.',
    VOIDED: 'Withdrawn.',
  },
);

export type OfferedAction = Action | 'INVOICE';

export const InvoiceActionEnum = defineEnum<OfferedAction>(
  'InvoiceAction',
  'Something that can be done to an invoice.',
  {
    INVOICE: '`invoicePendingLines`.',
    ADVANCE: '`invoiceAdvance`.',
    SNAPSHOT_QUANTITIES: '`invoiceSnapshotQuantities`.',
    APPROVE: '`invoiceApprove`.',
    EDIT: '`invoiceUpdate`.',
    DELETE: '`invoiceDelete`.',
    RETRY: '`invoiceRetry`.',
    VOID: '`invoiceVoid`.',
    REPORT_PAYMENT: '`invoicePaymentReport`.',
  },
);

export const LineManagerEnum = defineEnum<LineManager>(
  'InvoiceLineManager',
  'Who decides what a line says.',
  {
    SUBSCRIPTION: 'A subscription.',
    MANUAL: 'The merchant, who added it or changed its price.',
    SYSTEM: 'Tollgraph, to move or reverse credit.',
  },
);

const DetailKindEnum = defineEnum<DetailKind>(
  'InvoiceLineDetailKind',
  'What part a detail plays in its line.',
  {
    CHARGE: 'A fee, or usage at one price.',
    DISCOUNT: 'Free units, a percentage, or what exceeds a maximum.',
    COMMITMENT: 'What it takes to reach a minimum.',
  },
);

const SeverityEnum = defineEnum<ValidationIssue['severity']>(
  'ValidationSeverity',
  'How much a validation issue matters.',
  {
    CRITICAL: 'It needs someone to act. A draft goes no further.',
    WARNING: 'It blocks nothing.',
  },
);

const ComponentEnum = defineEnum<ValidationIssue['component']>(
  'ValidationComponent',
  'What found a validation issue.',
  {
    INVOICING: "The check of the invoice's own content.",
    TAX: 'The calculation of tax.',
    PAYMENT_APP: 'The payment app.',
  },
);

@ObjectType(doc('One step in the working of a line, such as a tier or a discount.'))
export class InvoiceLineDetail {
  @Field(() => DetailKindEnum, doc('What part it plays.'))
  kind!: DetailKind;

  @Field(() => String, doc('What it is.'))
  name!: string;

  @Field(() => DecimalScalar, maybe('How many units it covers.'))
  quantity!: DecimalText | null;

  @Field(() => MoneyType, maybe('The price of one unit, with all its digits.'))
  unitAmount!: Money | null;

  @Field(() => MoneyType, doc('What it adds to the line. Negative for a discount.'))
  amount!: Money;

  @Field(() => String, maybe("The code of the coupon, if it is a coupon's discount."))
  couponCode?: string;
}

@ObjectType(doc('The tax at one rate.'))
export class InvoiceTax {
  @Field(() => String, doc('The name of the tax, such as VAT.'))
  name!: string;

  @Field(() => DecimalScalar, maybe('The rate. Null where Stripe Tax gave only the amount.'))
  percent!: DecimalText | null;

  @Field(() => TaxBehaviorEnum, doc('Whether it is part of the price or added to it.'))
  behavior!: TaxBehavior;

  @Field(() => MoneyType, doc('What it is charged on, without the tax.'))
  base!: Money;

  @Field(() => MoneyType, doc('The tax.'))
  amount!: Money;
}

@ObjectType('ValidationIssue', doc('Something that is wrong with an invoice, or missing from it.'))
export class ValidationIssueType implements ValidationIssue {
  @Field(() => SeverityEnum, doc('How much it matters.'))
  severity!: ValidationIssue['severity'];

  @Field(() => String, doc('A stable word for programs, such as `SUPPLIER_MISSING`.'))
  code!: string;

  @Field(() => ComponentEnum, doc('What found it.'))
  component!: ValidationIssue['component'];

  @Field(() => String, doc('What is wrong, for people.'))
  message!: string;
}

@ObjectType(doc("An invoice's ids in the system behind its payment app."))
export class InvoiceExternalIds implements ExternalIds {
  @Field(() => String, maybe('The id of the invoice there.'))
  invoicing!: string | null;

  @Field(() => String, maybe('The id of its payment there.'))
  payment!: string | null;
}
