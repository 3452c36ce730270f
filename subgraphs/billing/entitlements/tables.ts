import {
  decimal,
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  word,
} from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Origin } from '../../../platform/ids.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Instant } from '../../../platform/time/instant.js';
import { byCustomer } from '../customers/locks.js';
import { type Balances, NO_BALANCES } from './engine/burn-down.js';
import type { GrantTerms, Source, Timeline } from './engine/timeline.js';

export type NewSource = Pick<Source, 'kind' | 'featureKey' | 'terms' | 'from' | 'to'> &
  Partial<Pick<Source, 'startsAfresh'>>;

export interface StoredSource extends NewSource {
  /** Both are for a mirrored subscription, whose items each have a life of their own. */
  itemId?: string;
  since?: Instant;
  /** What a mirrored allowance or limit was multiplied by, if it is per seat. */
  seats?: number;
  /** When a mirrored allowance was larger, before this one took its place. Oldest first. */
  larger?: LargerAllowance[];
}

export interface LargerAllowance {
  allowance: DecimalText | null;
  from: Instant;
  to: Instant;
}

/** What the event log has last said of an entitlement. */
export interface Announced {
  hasAccess: boolean;
  periodStart: Instant | null;
  /** Fingerprints of what it is, and of how much. */
  terms: string;
  quantities: string;
}

export interface EntitlementKey {
  customerKey: string;
  featureKey: string;
}

/** One string for a key, to use in maps and as an id. */
export function idOf({ customerKey, featureKey }: EntitlementKey): string {
  return `${customerKey.replace(/[%/]/g, encodeURIComponent)}/${featureKey}`;
}

/**
 * All the usage that is stamped at `from` or later, which spares a check the measuring. Three rules keep it true:
 * - `evaluate.ts` offers it only if none of that usage is still to come and the meter's rollups are complete,
 *   and `save.ts` stores it under the customer's lock, which every change of usage takes too.
 * - The commit that changes the usage clears it, in `recheck.ts`, and the recheck stores it again.
 *   For a credit pool, so does a change to a member's own sources, in `sources/save.ts`.
 * - `evaluate.ts` uses it only for a replay that has a single span, from `from` to the present.
 */
export interface KnownUsage {
  from: Instant;
  value: DecimalText;
  /** For a credit pool: the costs that it was measured with, which must still be the catalog's. */
  costs?: string;
  /** For a credit pool: each member's own usage in the usage period. */
  members?: [featureKey: string, usage: DecimalText][];
}

/** What an entitlement's open reservations come to, which spares a check the reading of them. */
export interface Holds {
  amount: DecimalText;
  count: number;
  /** None of them expires before this. From then on they must be added up again. */
  until: Instant;
}

const keyColumns = { customerKey: key(), featureKey: key() };

/** All that a check reads besides usage. It is worked out from the tables below, under the customer's lock. */
export const entitlements = defineTable(
  'entitlements',
  {
    ...keyColumns,
    /** The feature's meter, or `ANY_METER` for a credit pool, from when it first had a metered source. Usage finds the row by it. */
    meterSlug: nullable(key()),
    /** The latest checkpoint. */
    checkpoint: json<Balances>(),
    /** Only what matters from the checkpoint on. */
    timeline: json<Timeline>(),
    /** The time of the last change or spend. Nothing is read or spent as of an earlier one. */
    asOf: instant(),
    /** When time alone will next change the value. */
    changesAt: nullable(instant()),
    /** When usage that was stamped in the future starts to count. */
    comingUsage: json<Instant[]>(),
    knownUsage: nullable(json<KnownUsage>()),
    /** When to recheck it. Set while there is usage that has not been announced. */
    reviewAt: nullable(instant()),
    announced: json<Announced>(),
    /** Null while it has no open reservation. */
    holds: nullable(json<Holds>()),
    /** How many items it has. Null until the first. */
    itemCount: nullable(integer()),
  },
  { primary: ['customerKey', 'featureKey'], indexes: [['reviewAt']] },
  byCustomer,
);

export type EntitlementRow = RowOf<typeof entitlements>;

/** Whether nothing is stored for it. */
export function isBlank({ asOf }: EntitlementRow): boolean {
  return asOf === NO_BALANCES.at;
}

/** Where a replay can start when a late change outdates the latest checkpoint. */
export const checkpoints = defineTable(
  'entitlement_checkpoints',
  { ...keyColumns, at: instant(), balances: json<Balances>() },
  { primary: ['customerKey', 'featureKey', 'at'] },
  byCustomer,
);

export const owners = defineTable(
  'entitlement_owners',
  {
    id: key(),
    provider: word<Origin>(),
    customerKey: key(),
    sources: json<StoredSource[]>(),
    /** Its sources end here for as long as a payment is overdue. */
    lapsesAt: nullable(instant()),
  },
  { primary: ['id'], indexes: [['customerKey']] },
  byCustomer,
);

export type OwnerRow = RowOf<typeof owners>;

export const grants = defineTable(
  'entitlement_grants',
  {
    id: key(),
    ...keyColumns,
    idempotencyKey: nullable(key()),
    /** When it expires or was voided. */
    endsAt: nullable(instant()),
    terms: json<GrantTerms>(),
    metadata: nullable(json<unknown>()),
  },
  {
    primary: ['id'],
    indexes: [
      ['customerKey', 'featureKey', 'id'],
      ['customerKey', 'featureKey', 'idempotencyKey'],
    ],
  },
  byCustomer,
);

export type GrantRow = RowOf<typeof grants>;

export const resets = defineTable(
  'entitlement_resets',
  { ...keyColumns, at: instant(), retainAnchor: flag(), preserveOverage: nullable(flag()) },
  { primary: ['customerKey', 'featureKey', 'at'] },
  byCustomer,
);

/** The resets that have a turn. One instant can have several. */
export const turnResets = defineTable(
  'entitlement_turn_resets',
  {
    ...keyColumns,
    at: instant(),
    ordinal: integer(),
    usedBefore: decimal(),
    retainAnchor: flag(),
    preserveOverage: nullable(flag()),
  },
  { primary: ['customerKey', 'featureKey', 'at', 'ordinal'] },
  byCustomer,
);

/** The answer that each idempotency key of `entitlementConsume` got. */
export const consumptions = defineTable(
  'entitlement_consumptions',
  {
    /** A hash of the customer, the feature and the idempotency key. */
    id: word(),
    amount: decimal(),
    allowed: flag(),
    decidedAt: instant(),
  },
  { primary: ['id'], indexes: [['decidedAt']] },
);
