import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { TaxBehavior } from '../../../../platform/pricing/rate-cards.js';
import { addDuration, type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Party } from '../../../../providers/facts/billing.js';

export type PaymentAppName = 'MANUAL' | 'SANDBOX' | 'STRIPE';
export type CollectionMethod = 'CHARGE_AUTOMATICALLY' | 'SEND_INVOICE';
export type EndProrationMode = 'BILL_ACTUAL_PERIOD' | 'BILL_FULL_PERIOD';
export type SandboxOutcome = 'PAID' | 'PAYMENT_FAILED' | 'ACTION_REQUIRED' | 'PAYMENT_UNCOLLECTIBLE';

export interface CollectionSchedule {
  interval: Duration;
  anchor: Instant;
}

/** How invoices are made and collected. A customer may override any of it, and an invoice keeps its own copy. */
export interface Workflow {
  collectionInterval: Duration;
  collectionSchedule: CollectionSchedule | null;
  autoAdvance: boolean;
  draftPeriod: Duration;
  dueAfter: Duration;
  progressiveBilling: boolean;
  subscriptionEndProrationMode: EndProrationMode;
  taxEnabled: boolean;
  taxEnforced: boolean;
  defaultTaxBehavior: TaxBehavior;
  defaultTaxCode: string | null;
  taxExemptionNote: string | null;
  paymentApp: PaymentAppName;
  collectionMethod: CollectionMethod;
  draftSyncHook: boolean;
  issuingSyncHook: boolean;
  sandboxOutcome: SandboxOutcome;
  sandboxAttempts: number;
  stripeTax: boolean;
  overdueIsPastDue: boolean;
  paymentRetries: Duration[];
  cancelAfterPastDue: Duration | null;
  requirePaymentMethod: boolean;
}

export const DEFAULT_WORKFLOW: Workflow = {
  collectionInterval: 'PT1H',
  collectionSchedule: null,
  autoAdvance: true,
  draftPeriod: 'P0D',
  dueAfter: 'P30D',
  progressiveBilling: true,
  subscriptionEndProrationMode: 'BILL_ACTUAL_PERIOD',
  taxEnabled: true,
  taxEnforced: false,
  defaultTaxBehavior: 'EXCLUSIVE',
  defaultTaxCode: null,
  taxExemptionNote: null,
  paymentApp: 'MANUAL',
  collectionMethod: 'CHARGE_AUTOMATICALLY',
  draftSyncHook: false,
  issuingSyncHook: false,
  sandboxOutcome: 'PAID',
  sandboxAttempts: 1,
  stripeTax: false,
  overdueIsPastDue: false,
  paymentRetries: [],
  cancelAfterPastDue: null,
  requirePaymentMethod: false,
};

/** A stored workflow lacks the settings that are newer than it. */
export function completed(stored: Partial<Workflow>): Workflow {
  return { ...DEFAULT_WORKFLOW, ...stored };
}

/** A null condition matches anything. */
export interface TaxRate {
  name: string;
  percent: DecimalText;
  country: string | null;
  state: string | null;
  code: string | null;
}

export interface ProfileSettings {
  name: string;
  supplier: Party | null;
  numberPrefix: string;
  footer: string | null;
  taxRates: TaxRate[];
  reverseCharge: boolean;
  workflow: Workflow;
}

export const DEFAULT_PROFILE_KEY = 'default';

export const DEFAULT_PROFILE: ProfileSettings = {
  name: 'Default',
  supplier: null,
  numberPrefix: 'INV',
  footer: null,
  taxRates: [],
  reverseCharge: false,
  workflow: DEFAULT_WORKFLOW,
};

export function completedProfile(stored: ProfileSettings): ProfileSettings {
  return { ...DEFAULT_PROFILE, ...stored, workflow: completed(stored.workflow) };
}

/** When something that falls due at `dueAt` is collected. */
export function collectionTime(
  { collectionSchedule, collectionInterval }: Workflow,
  dueAt: Instant,
): Instant {
  const aligned = collectionSchedule
    ? periodAt(collectionSchedule.anchor, collectionSchedule.interval, dueAt - 1).to
    : dueAt;
  return addDuration(aligned, collectionInterval);
}
