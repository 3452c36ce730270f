import type { DecimalText } from '../../../platform/money/decimal.js';
import type { TaxBehavior } from '../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { InvoiceStatus, Party } from '../../../providers/facts/billing.js';
import type { InvoiceRow } from '../records/invoices/tables.js';
import type { InvoiceLine } from '../records/invoices/types.js';
import type { State } from './lifecycle/machine.js';
import type { PricedLine } from './lines.js';
import { completed, type Workflow } from './profiles/workflow.js';

export type LineManager = 'SUBSCRIPTION' | 'MANUAL' | 'SYSTEM';

export interface AppliedRate {
  name: string;
  /** Null where a tax service gave only the amount. */
  percent: DecimalText | null;
  behavior: TaxBehavior;
}

export interface LineTax extends AppliedRate {
  amount: DecimalText;
}

export type ExemptionReason = 'REVERSE_CHARGE' | 'EXEMPT' | 'OUTSIDE_EU' | 'NO_RATE';

/** Why a line has no tax. */
export interface Exemption {
  reason: ExemptionReason;
  /** The merchant's own words, such as the provision that applies. */
  note?: string | null;
  /** The rate that its price includes, and that is taken out of it. */
  included?: AppliedRate | null;
}

export interface Line extends PricedLine {
  id: string;
  managedBy: LineManager;
  /** Set on a line that undoes another, which must be taxed as that one was. Null is no tax. */
  fixedRate?: AppliedRate | null;
  taxed: LineTax | null;
  /** It counts only while `taxed` is null: a tax service may yet find tax. */
  exemption?: Exemption | null;
  externalId?: string | null;
  /** The purchase that it bills, if it sells a pack. */
  purchaseId?: string;
}

export interface ValidationIssue {
  severity: 'CRITICAL' | 'WARNING';
  code: string;
  component: 'INVOICING' | 'TAX' | 'PAYMENT_APP';
  message: string;
}

export interface ExternalIds {
  invoicing: string | null;
  payment: string | null;
}

/** The newest that a provider has said of the invoice that it collects for us. */
export interface ProviderWord {
  mirroredId: string;
  status: InvoiceStatus;
  failedAttempts?: number | null;
  failedAt?: Instant | null;
  actionRequired?: boolean | null;
  paidAt?: Instant | null;
}

/** An invoice of Tollgraph's own. Its lines, parties and amounts are fixed once it has a number. */
export interface NativeInvoice {
  id: string;
  customerKey: string;
  subscriptionId: string | null;
  currency: string;
  state: State;
  number: string | null;
  description: string | null;
  profileKey: string;
  workflow: Workflow;
  supplier: Party | null;
  billedTo: Party;
  footer: string | null;
  lines: Line[];
  /** What the credit balance covers. On a draft it is a forecast. */
  creditApplied: DecimalText;
  /** What its credit notes took off its charges. They may also settle credit for unused time. */
  credited: DecimalText;
  /** What its credit notes took off what was owed. */
  forgiven: DecimalText;
  /** What its credit notes paid back. */
  refunded: DecimalText;
  /** All that the provider says it has paid back, whether or not a credit note asked for it. */
  refundedByProvider: DecimalText;
  /** Credit for unused time that left the balance because the provider refunded the same charges. */
  reclaimed?: DecimalText;
  /** Whether its PDF shows prices without tax. One that 0.1.0 issued keeps the figures that it was sent with. */
  printsNet?: boolean;
  issues: ValidationIssue[];
  externalIds: ExternalIds;
  paymentUrl: string | null;
  providerWord: ProviderWord | null;
  /** How often a payment app has been asked to charge it. */
  charges: number;
  /** When it is next charged by itself. */
  retryAt?: Instant | null;
  /** How many of the workflow's `paymentRetries` it has had. */
  retries?: number;
  /** The last of them has failed. */
  hasGivenUp?: boolean;
  voidReason: string | null;
  createdAt: Instant;
  collectionAt: Instant;
  quantitiesFrozenAt: Instant | null;
  draftUntil: Instant | null;
  issuedAt: Instant | null;
  sentToCustomerAt: Instant | null;
  dueAt: Instant | null;
  /** The first failure to collect it, or with `overdueIsPastDue` when it fell overdue. */
  failedAt: Instant | null;
  paidAt: Instant | null;
  voidedAt: Instant | null;
}

/** Opens what a record carries for invoicing. Undefined for one that is mirrored. */
export function nativeOf(row: InvoiceRow): NativeInvoice | undefined;
export function nativeOf(line: InvoiceLine): Line | undefined;
export function nativeOf(record: InvoiceRow | InvoiceLine): unknown {
  if (!('provider' in record)) return record.native;
  const native = record.details.native as NativeInvoice | undefined;
  return native && { ...native, workflow: completed(native.workflow) };
}
