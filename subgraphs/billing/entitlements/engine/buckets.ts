import { compare } from '../../../../platform/collections.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  endOfGrant,
  type GrantTerms,
  isMetered,
  type Moment,
  type Recurrence,
  type Timeline,
} from './timeline.js';

/** Something that usage burns: a source's allowance or a grant. */
export interface Bucket {
  id: string;
  amount: Decimal;
  from: Moment;
  to: Moment;
  minRollover: Decimal;
  maxRollover: Decimal;
  recurrence: Recurrence | null;
  /** Whether it passes what has been used of it to the allowance that replaces it. */
  carriesOver: boolean;
  /** For a native subscription's allowance, whose customer may leave it and come back within one period. */
  ownPeriod: Recurrence | null;
  billsOverage: boolean;
  isPack: boolean;
}

interface Ranked extends Bucket {
  priority: number;
  expiresAt: number;
  isGrant: boolean;
  createdAt: Instant;
}

/** In burn order. An allowance counts as never expiring, so that a cancellation does not reorder the past. */
export function bucketsOf({ sources, grants }: Timeline): Bucket[] {
  const allowances = sources
    .filter(isMetered)
    .filter(({ kind }) => kind !== 'PACK')
    .map(({ id, kind, provider, from, to, since, terms }): Ranked => {
      const amount = new Decimal(terms.allowance ?? 0);
      return {
        id,
        amount,
        from: { at: from },
        to: { at: to ?? Infinity },
        minRollover: amount,
        maxRollover: amount,
        recurrence: null,
        carriesOver: kind !== 'MANUAL',
        ownPeriod:
          kind !== 'MANUAL' && kind !== 'DEFAULT_PLAN' && provider === 'NATIVE' ? terms.usagePeriod : null,
        billsOverage: terms.billsOverage ?? false,
        isPack: false,
        priority: terms.priority,
        expiresAt: Infinity,
        isGrant: false,
        createdAt: since,
      };
    });
  return [...allowances, ...grants.map(grantBucket)].sort(
    (left, right) =>
      left.priority - right.priority ||
      compare(left.expiresAt, right.expiresAt) ||
      Number(left.isGrant) - Number(right.isGrant) ||
      left.createdAt - right.createdAt ||
      compare(left.id, right.id),
  );
}

function grantBucket(grant: GrantTerms): Ranked {
  const end = endOfGrant(grant) ?? Infinity;
  return {
    id: grant.id,
    amount: new Decimal(grant.amount),
    from: { at: grant.effectiveAt, turn: grant.startTurn },
    to: { at: end, turn: end === grant.expiresAt ? undefined : grant.voidTurn },
    minRollover: new Decimal(grant.minRollover),
    maxRollover: new Decimal(grant.maxRollover),
    recurrence: grant.recurrence,
    carriesOver: false,
    ownPeriod: null,
    billsOverage: false,
    isPack: grant.bought !== undefined,
    priority: grant.priority,
    expiresAt: grant.expiresAt ?? Infinity,
    isGrant: true,
    createdAt: grant.createdAt,
  };
}
