import type { Instant } from '../../../../platform/time/instant.js';
import type { InvoiceStatus } from '../../../../providers/facts/billing.js';

export const PAYMENT_TRIGGERS = [
  'PAID',
  'PAYMENT_FAILED',
  'PAYMENT_UNCOLLECTIBLE',
  'PAYMENT_OVERDUE',
  'ACTION_REQUIRED',
  'VOID',
] as const;

export type PaymentTrigger = (typeof PAYMENT_TRIGGERS)[number];

export type Trigger =
  | PaymentTrigger
  | 'COLLECT'
  | 'ACCEPT'
  | 'REJECT'
  | 'SYNCED'
  | 'SYNC_FAILED'
  | 'SCHEDULE'
  | 'HOLD'
  | 'APPROVE'
  | 'CHARGE'
  | 'EDIT'
  | 'RETRY'
  | 'DELETE';

/** The states that an invoice can be found in. */
export type RestingState =
  | 'WAITING_FOR_COLLECTION'
  | 'DRAFT_INVALID'
  | 'DRAFT_SYNCING'
  | 'DRAFT_SYNC_FAILED'
  | 'WAITING_AUTO_APPROVAL'
  | 'MANUAL_APPROVAL_NEEDED'
  | 'ISSUING_SYNCING'
  | 'ISSUING_FAILED'
  | 'ISSUED'
  | 'PAYMENT_PENDING'
  | 'PAYMENT_FAILED'
  | 'PAYMENT_ACTION_REQUIRED'
  | 'OVERDUE'
  | 'PAID'
  | 'UNCOLLECTIBLE'
  | 'VOIDED';

export type State = RestingState | 'VALIDATING' | 'DRAFT_SYNCED' | 'DELETED';

type Exits = Partial<Record<Trigger, State>>;

const EDITABLE: Exits = { EDIT: 'WAITING_FOR_COLLECTION', DELETE: 'DELETED' };
const CLOSABLE: Exits = { PAID: 'PAID', VOID: 'VOIDED' };
const UNPAID: Exits = { ...CLOSABLE, PAYMENT_UNCOLLECTIBLE: 'UNCOLLECTIBLE' };
const FAILS: Exits = { PAYMENT_FAILED: 'PAYMENT_FAILED' };
const NEEDS_ACTION: Exits = { ACTION_REQUIRED: 'PAYMENT_ACTION_REQUIRED' };
const LAPSES: Exits = { PAYMENT_OVERDUE: 'OVERDUE' };

/** An invoice has its number from ISSUING_SYNCING on. It can then be voided but not deleted, which would leave a gap. */
export const TRANSITIONS: Record<State, Exits> = {
  WAITING_FOR_COLLECTION: { ...EDITABLE, COLLECT: 'VALIDATING' },
  VALIDATING: { ACCEPT: 'DRAFT_SYNCING', REJECT: 'DRAFT_INVALID', DELETE: 'DELETED' },
  DRAFT_INVALID: { ...EDITABLE, RETRY: 'VALIDATING' },
  DRAFT_SYNCING: { SYNCED: 'DRAFT_SYNCED', SYNC_FAILED: 'DRAFT_SYNC_FAILED', DELETE: 'DELETED' },
  DRAFT_SYNC_FAILED: { ...EDITABLE, RETRY: 'VALIDATING' },
  DRAFT_SYNCED: { SCHEDULE: 'WAITING_AUTO_APPROVAL', HOLD: 'MANUAL_APPROVAL_NEEDED' },
  WAITING_AUTO_APPROVAL: { ...EDITABLE, APPROVE: 'ISSUING_SYNCING' },
  MANUAL_APPROVAL_NEEDED: { ...EDITABLE, APPROVE: 'ISSUING_SYNCING' },
  ISSUING_SYNCING: { SYNCED: 'ISSUED', SYNC_FAILED: 'ISSUING_FAILED', VOID: 'VOIDED' },
  ISSUING_FAILED: { RETRY: 'ISSUING_SYNCING', VOID: 'VOIDED' },
  ISSUED: { ...UNPAID, ...FAILS, ...NEEDS_ACTION, ...LAPSES, CHARGE: 'PAYMENT_PENDING' },
  PAYMENT_PENDING: { ...UNPAID, ...FAILS, ...NEEDS_ACTION, ...LAPSES },
  PAYMENT_FAILED: { ...UNPAID, ...NEEDS_ACTION, ...LAPSES, RETRY: 'PAYMENT_PENDING' },
  PAYMENT_ACTION_REQUIRED: { ...UNPAID, ...FAILS, ...LAPSES, RETRY: 'PAYMENT_PENDING' },
  OVERDUE: { ...UNPAID, ...FAILS, ...NEEDS_ACTION, RETRY: 'PAYMENT_PENDING' },
  UNCOLLECTIBLE: CLOSABLE,
  PAID: {},
  VOIDED: {},
  DELETED: {},
};

export function transition(state: State, trigger: Trigger): State | null {
  return TRANSITIONS[state][trigger] ?? null;
}

export function statusOf(state: State): InvoiceStatus {
  switch (state) {
    case 'ISSUING_SYNCING':
    case 'ISSUING_FAILED':
      return 'ISSUING';
    case 'PAYMENT_PENDING':
    case 'PAYMENT_FAILED':
    case 'PAYMENT_ACTION_REQUIRED':
      return 'PAYMENT_PROCESSING';
    case 'ISSUED':
    case 'OVERDUE':
    case 'PAID':
    case 'UNCOLLECTIBLE':
    case 'VOIDED':
      return state;
    default:
      return 'DRAFT';
  }
}

/** Issued, and neither paid nor voided. */
export function isOwed(state: State): boolean {
  return transition(state, 'PAID') !== null;
}

/** All that decides what an invoice does by itself. */
export interface Situation {
  state: State;
  collectionAt: Instant;
  /** Null where a person must approve. */
  draftUntil: Instant | null;
  dueAt: Instant | null;
  /** When a failed charge is tried again. */
  retryAt: Instant | null;
  isEmpty: boolean;
  isValid: boolean;
  isSettled: boolean;
  /** It has put credit on the balance, which may be spent by now, so it can't be voided. */
  carriesCredit: boolean;
  waitsForDraftSync: boolean;
  waitsForIssuingSync: boolean;
  /** Whether the payment app charges without being asked. */
  isCharged: boolean;
  /** How the charge went, from an app that knows at once. */
  verdict: PaymentTrigger | null;
}

/** The step that needs nobody, and the time from which it is taken. */
export function nextStep(situation: Situation): { trigger: Trigger; at: Instant } | null {
  const { state, collectionAt, draftUntil, dueAt, retryAt, verdict } = situation;
  const step = (trigger: Trigger, at: Instant | null = -Infinity): ReturnType<typeof nextStep> =>
    at === null ? null : { trigger, at };

  if (situation.isEmpty && transition(state, 'DELETE')) return step('DELETE');
  if (situation.isSettled && isOwed(state)) return step('PAID');
  switch (state) {
    case 'WAITING_FOR_COLLECTION':
      return step('COLLECT', collectionAt);
    case 'VALIDATING':
      return step(situation.isValid ? 'ACCEPT' : 'REJECT');
    case 'DRAFT_SYNCING':
      return situation.waitsForDraftSync ? null : step('SYNCED');
    case 'DRAFT_SYNCED':
      return step(draftUntil === null ? 'HOLD' : 'SCHEDULE');
    case 'WAITING_AUTO_APPROVAL':
      return step('APPROVE', draftUntil);
    case 'ISSUING_SYNCING':
      return situation.waitsForIssuingSync ? null : step('SYNCED');
    case 'ISSUED':
      return situation.isCharged ? step('CHARGE') : step('PAYMENT_OVERDUE', dueAt);
    case 'PAYMENT_PENDING':
      return verdict ? step(verdict) : step('PAYMENT_OVERDUE', dueAt);
    case 'PAYMENT_FAILED':
      return retryAt !== null && retryAt <= (dueAt ?? Infinity)
        ? step('RETRY', retryAt)
        : step('PAYMENT_OVERDUE', dueAt);
    case 'PAYMENT_ACTION_REQUIRED':
      return step('PAYMENT_OVERDUE', dueAt);
    case 'OVERDUE':
      return step('RETRY', retryAt);
    default:
      return null;
  }
}

export type Action =
  'ADVANCE' | 'SNAPSHOT_QUANTITIES' | 'APPROVE' | 'EDIT' | 'DELETE' | 'RETRY' | 'VOID' | 'REPORT_PAYMENT';

const TRIGGER_OF: Record<Exclude<Action, 'ADVANCE'>, Trigger> = {
  SNAPSHOT_QUANTITIES: 'COLLECT',
  APPROVE: 'APPROVE',
  EDIT: 'EDIT',
  DELETE: 'DELETE',
  RETRY: 'RETRY',
  VOID: 'VOID',
  REPORT_PAYMENT: 'PAID',
};

export function allows({ state, carriesCredit }: Situation, trigger: Trigger): boolean {
  return transition(state, trigger) !== null && !(trigger === 'VOID' && carriesCredit);
}

export function availableActions(situation: Situation, now: Instant): Action[] {
  const asked = Object.entries(TRIGGER_OF).filter(([, trigger]) => allows(situation, trigger));
  const isDue = (nextStep(situation)?.at ?? Infinity) <= now;
  return [...(isDue ? ['ADVANCE' as const] : []), ...asked.map(([action]) => action as Action)];
}
