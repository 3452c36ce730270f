import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { hasScope } from '../../../platform/access/caller.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { Party } from '../../../providers/facts/billing.js';
import { PartyType } from '../customers/parties.js';
import { ADDS_UP_LINES } from '../records/invoices/cost.js';
import { loadInvoice } from '../records/invoices/queries.js';
import type { InvoiceRow } from '../records/invoices/tables.js';
import { Invoice, InvoiceLine } from '../records/invoices/types.js';
import { loadSubscription } from '../records/subscriptions/queries.js';
import { BillingSubscription } from '../records/subscriptions/types.js';
import {
  type ExternalIds,
  type LineManager,
  type NativeInvoice,
  nativeOf,
  type ValidationIssue,
} from './invoice.js';
import { situationOf } from './lifecycle/flow.js';
import { availableActions, type State } from './lifecycle/machine.js';
import { parseGatheringId } from './pending/gathering.js';
import { BillingWorkflow } from './profiles/workflow-types.js';
import type { Workflow } from './profiles/workflow.js';
import { taxNotesOf } from './tax.js';
import { totalsOf } from './totals.js';
import {
  InvoiceActionEnum,
  InvoiceExternalIds,
  InvoiceLineDetail,
  InvoiceStateEnum,
  InvoiceTax,
  LineManagerEnum,
  type OfferedAction,
  ValidationIssueType,
} from './types.js';
import { detailViews, taxViews } from './views.js';

function forBackend({ caller }: Context, row: InvoiceRow): NativeInvoice | undefined {
  return hasScope(caller, 'billing:read') ? nativeOf(row) : undefined;
}

@Resolver(() => Invoice)
export class NativeInvoiceResolver {
  @FieldResolver(
    () => InvoiceStateEnum,
    maybe(
      'The exact step that it is at. This and the fields of the workflow are null on a mirrored invoice.',
    ),
  )
  state(@Root() { row }: Invoice): State | null {
    return row.status === 'GATHERING' ? null : (nativeOf(row)?.state ?? null);
  }

  @FieldResolver(() => String, maybe('A note that is printed on it.'))
  description(@Root() { row }: Invoice): string | null {
    return nativeOf(row)?.description ?? row.details.extras?.description ?? null;
  }

  @FieldResolver(() => PartyType, maybe('Who issues it.'))
  supplier(@Root() { row }: Invoice): Party | null {
    return nativeOf(row)?.supplier ?? null;
  }

  @Computes(ADDS_UP_LINES)
  @FieldResolver(() => [InvoiceTax], maybe('Its tax, by rate.'))
  taxes(@Root() { row }: Invoice): InvoiceTax[] | null {
    const native = nativeOf(row);
    return native ? taxViews(native.lines, native.currency) : null;
  }

  @Computes(ADDS_UP_LINES)
  @FieldResolver(() => [String], maybe('Why some or all of it has no tax, as its PDF says.'))
  taxNotes(@Root() { row }: Invoice): string[] | null {
    const native = nativeOf(row);
    return native ? taxNotesOf(native.lines) : null;
  }

  @Computes(ADDS_UP_LINES)
  @FieldResolver(
    () => MoneyType,
    maybe('What its credits exceed its charges by. That goes to the credit balance.'),
  )
  creditCarried(@Root() { row }: Invoice): Money | null {
    const native = nativeOf(row);
    return native ? money(totalsOf(native).creditCarried, native.currency) : null;
  }

  @FieldResolver(
    () => String,
    maybe("A page of the provider's or payment app's, where the customer can pay it."),
  )
  paymentUrl(@Root() { row }: Invoice): string | null {
    return nativeOf(row)?.paymentUrl ?? row.details.extras?.hostedUrl ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When its lines are collected and its quantities freeze.'))
  collectionAt(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.collectionAt ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When its quantities froze.'))
  quantitiesFrozenAt(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.quantitiesFrozenAt ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When it is issued by itself. Null if it needs approval.'))
  draftUntil(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.draftUntil ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When its payment app sent it.'))
  sentToCustomerAt(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.sentToCustomerAt ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When `paymentRetries` charges it again.'))
  nextRetryAt(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.retryAt ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When it was voided.'))
  voidedAt(@Root() { row }: Invoice): Instant | null {
    return nativeOf(row)?.voidedAt ?? null;
  }

  @FieldResolver(() => [InvoiceActionEnum], maybe('What can be done to it now. For backends only.'))
  availableActions(@Ctx() context: Context, @Root() { row }: Invoice): OfferedAction[] | null {
    const native = forBackend(context, row);
    if (!native) return null;
    if (row.status === 'GATHERING') return parseGatheringId(row.id) ? ['INVOICE'] : [];
    return availableActions(situationOf(native), context.runtime.clock.now());
  }

  @FieldResolver(
    () => [ValidationIssueType],
    maybe('What is wrong with it, or missing from it. For backends only.'),
  )
  validationIssues(@Ctx() context: Context, @Root() { row }: Invoice): ValidationIssue[] | null {
    return forBackend(context, row)?.issues ?? null;
  }

  @FieldResolver(() => BillingWorkflow, maybe('The settings that it was made under. For backends only.'))
  workflow(@Ctx() context: Context, @Root() { row }: Invoice): Workflow | null {
    return forBackend(context, row)?.workflow ?? null;
  }

  @FieldResolver(() => InvoiceExternalIds, maybe("Its ids in its payment app's system. For backends only."))
  externalIds(@Ctx() context: Context, @Root() { row }: Invoice): ExternalIds | null {
    return forBackend(context, row)?.externalIds ?? null;
  }

  @FieldResolver(() => String, maybe('Why it was voided. For backends only.'))
  voidReason(@Ctx() context: Context, @Root() { row }: Invoice): string | null {
    return forBackend(context, row)?.voidReason ?? null;
  }
}

@Resolver(() => InvoiceLine)
export class NativeLineResolver {
  @FieldResolver(() => String, maybe('More about it.'))
  description(@Root() line: InvoiceLine): string | null {
    return nativeOf(line)?.description ?? null;
  }

  @FieldResolver(() => LineManagerEnum, maybe('Who decides what it says. Null on a mirrored invoice.'))
  managedBy(@Root() line: InvoiceLine): LineManager | null {
    return nativeOf(line)?.managedBy ?? null;
  }

  @FieldResolver(() => String, maybe('The feature whose usage or access it bills.'))
  featureKey(@Root() line: InvoiceLine): string | null {
    return nativeOf(line)?.featureKey ?? null;
  }

  @FieldResolver(() => DateTimeScalar, maybe('When it falls due.'))
  invoiceAt(@Root() line: InvoiceLine): Instant | null {
    return nativeOf(line)?.invoiceAt ?? null;
  }

  @FieldResolver(
    () => [InvoiceLineDetail],
    maybe('Its tiers, discounts and commitments. With an exclusive tax they add up to its total.'),
  )
  details(@Root() line: InvoiceLine): InvoiceLineDetail[] | null {
    const native = nativeOf(line);
    return native ? detailViews(native, line.total.currency) : null;
  }

  @Computes<InvoiceLine>({ units: (line) => 20 + 2 * (nativeOf(line)?.details.length ?? 0) })
  @FieldResolver(() => InvoiceTax, maybe('The rate and base of its tax. Null on a mirrored invoice.'))
  taxDetails(@Root() line: InvoiceLine): InvoiceTax | null {
    const native = nativeOf(line);
    return (native && taxViews([native], line.total.currency)[0]) ?? null;
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it bills.'))
  subscription(@Ctx() context: Context, @Root() line: InvoiceLine): Promise<BillingSubscription | null> {
    return loadSubscription(context, nativeOf(line)?.subscriptionId);
  }

  @FieldResolver(() => Invoice, maybe('For a credit, the invoice of the fee that it gives back.'))
  creditedInvoice(@Ctx() context: Context, @Root() line: InvoiceLine): Promise<Invoice | null> {
    return loadInvoice(context, nativeOf(line)?.credits?.invoiceId);
  }

  @FieldResolver(() => String, maybe("Its id in the payment app's system. For backends only."))
  externalId(@Ctx() context: Context, @Root() line: InvoiceLine): string | null {
    return hasScope(context.caller, 'billing:read') ? (nativeOf(line)?.externalId ?? null) : null;
  }
}
