import type { ProviderName } from '../../../../platform/ids.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { LineTax, NativeInvoice, ValidationIssue } from '../invoice.js';
import type { Situation } from '../lifecycle/machine.js';

/** Something to do at a provider. Calls about one invoice are made in order, after the commit that asked for them. */
export type AppCall =
  | { kind: 'SYNC_DRAFT' | 'ISSUE' | 'CHARGE' | 'MARK_PAID' | 'WRITE_OFF' | 'WITHDRAW' }
  | { kind: 'CREDIT'; creditNoteId: string; amount: DecimalText; isRefund: boolean; memo: string | null };

/** What an app has learned. Whatever is left out stays as it is. */
export interface SyncResult {
  externalId?: string | null;
  paymentExternalId?: string | null;
  paymentUrl?: string | null;
  sentToCustomerAt?: Instant | null;
  /** By the id of the line. */
  lines?: Map<string, { externalId?: string; taxed?: LineTax | null }>;
  warnings?: ValidationIssue[];
}

/** The provider has said no, and would say so again. Any other error is tried again later. */
export class AppRefusal extends Error {}

/** The provider has saved its failure under the call's key, so the next try needs a new one. */
export class SpentKey extends Error {}

export type Conduct = Pick<Situation, 'waitsForDraftSync' | 'waitsForIssuingSync' | 'isCharged' | 'verdict'>;

/** A buyer's way to a provider's page and back. */
export interface Trip {
  successUrl: string;
  cancelUrl: string | null;
}

/** What an app offers through a provider that has pages of its own. Account ids are the provider's. */
export interface AppPages {
  provider: ProviderName;
  /** The account that the customer's invoices go to. */
  accountOf(runtime: Runtime, customerKey: string): Promise<string | null>;
  /** Whether another customer's invoices go to the account. */
  invoicesOthers(runtime: Runtime, customerKey: string, accountId: string): Promise<boolean>;
  /** Sends invoices to an account that a checkout has used, unless they already go to one. */
  adoptAccount(runtime: Runtime, customerKey: string, accountId: string): Promise<void>;
  /** Opens a checkout that charges nothing. */
  collectPaymentMethod(
    runtime: Runtime,
    customerKey: string,
    currency: string,
    trip: Trip,
  ): Promise<{ id: string; url: string | null }>;
}

export interface PaymentApp {
  /** Where the invoice waits for the app, and whether the app charges it. */
  conduct(invoice: NativeInvoice): Conduct;
  /** The name of the app's own tax service, if that takes the place of the configured rates. */
  taxServiceOf?(invoice: NativeInvoice): string | null;
  /** What would keep the app from collecting a draft. */
  issuesOf?(runtime: Runtime, invoice: NativeInvoice): ValidationIssue[];
  /** Whether the customer has saved a way to pay. It runs outside any transaction. An app without it keeps none. */
  hasPaymentMethod?(runtime: Runtime, customerKey: string): Promise<boolean>;
  pages?: AppPages;
  /** For an app that calls an outside system. */
  provider?: {
    /** Whether the provider needs to hear of this invoice at all. */
    handles(invoice: NativeInvoice): boolean;
    /** Runs outside any transaction, and may run again with the same `key`. */
    call(runtime: Runtime, invoice: NativeInvoice, call: AppCall, key: string): Promise<SyncResult>;
  };
}

export const PASSIVE: Conduct = {
  waitsForDraftSync: false,
  waitsForIssuingSync: false,
  isCharged: false,
  verdict: null,
};
