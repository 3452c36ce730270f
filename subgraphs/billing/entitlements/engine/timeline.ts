import type { Origin } from '../../../../platform/ids.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';

export interface Recurrence {
  interval: Duration;
  anchor: Instant;
}

export interface UsagePeriod extends Recurrence {
  /** A period that a provider has dated itself and that the recurrence would not give. */
  stated?: { from: Instant; to: Instant };
}

export interface MeteredTerms {
  type: 'METERED';
  /** What each usage period brings. */
  allowance: DecimalText | null;
  priority: number;
  isSoftLimit: boolean;
  preserveOverage: boolean;
  /** Whether its overage is what an invoice charges for. Absent is false. */
  billsOverage?: boolean;
  /** Null if usage never resets by itself. */
  usagePeriod: UsagePeriod | null;
}

/** A balance that a provider keeps. It is shown as reported, and never burnt here. */
export interface ReportedTerms {
  type: 'REPORTED';
  usage: DecimalText;
  /** Negative if more was used than credited. */
  balance: DecimalText;
}

export interface CountedTerms {
  type: 'COUNTED';
  /** How many items it has places for. Null is any number. */
  limit: DecimalText | null;
}

export type Terms =
  CountedTerms | { type: 'BOOLEAN' } | { type: 'STATIC'; config: unknown } | MeteredTerms | ReportedTerms;

export type SourceKind =
  'SUBSCRIPTION' | 'ADDON' | 'BENEFIT' | 'PROVIDER_METER' | 'MANUAL' | 'DEFAULT_PLAN' | 'PACK';

/** One reason why a customer has a feature, from `from` up to but not including `to`. */
export interface Source<Kind extends Terms = Terms> {
  id: string;
  ownerId: string;
  provider: Origin;
  kind: SourceKind;
  featureKey: string;
  terms: Kind;
  from: Instant;
  to: Instant | null;
  /** When the owner first gave the feature. The oldest source sets the usage period. */
  since: Instant;
  /** Whether it begins a usage period, instead of taking over what has been used of the running one. */
  startsAfresh: boolean;
}

/** The place, within its instant, of a change by hand that followed usage stamped at that same instant. */
export interface Turn {
  /** From 1. What happens at the instant without a turn comes first. */
  ordinal: number;
  /** How much of the usage stamped at the instant came before it. */
  usedBefore: DecimalText;
}

/** An instant, or a turn within it. */
export interface Moment {
  at: Instant;
  turn?: Turn;
}

export interface GrantTerms {
  id: string;
  amount: DecimalText;
  priority: number;
  effectiveAt: Instant;
  expiresAt: Instant | null;
  voidedAt: Instant | null;
  minRollover: DecimalText;
  maxRollover: DecimalText;
  recurrence: Recurrence | null;
  createdAt: Instant;
  startTurn?: Turn;
  voidTurn?: Turn;
  /** Set if it was bought as a pack. */
  bought?: { packKey: string; purchaseId: string; isVoidedByHand?: boolean };
}

export interface ManualReset extends Moment {
  retainAnchor: boolean;
  /** Null leaves it to the sources. */
  preserveOverage: boolean | null;
}

/** All that decides one customer's entitlement to one feature, apart from usage. */
export interface Timeline {
  sources: Source[];
  grants: GrantTerms[];
  resets: ManualReset[];
  /** Set while its row has gone back to an earlier checkpoint, so that any later ones are outdated. */
  isRewound?: boolean;
}

export function isLive({ from, to }: Pick<Source, 'from' | 'to'>, at: Instant): boolean {
  return from <= at && at < (to ?? Infinity);
}

export function isAfter(left: Moment, right: Moment): boolean {
  return (left.at - right.at || (left.turn?.ordinal ?? 0) - (right.turn?.ordinal ?? 0)) > 0;
}

export function isMetered(source: Source): source is Source<MeteredTerms> {
  return source.terms.type === 'METERED';
}

/** It gives the feature with no limit. */
export function isUnlimited({ terms }: Pick<Source, 'terms'>): boolean {
  return terms.type === 'BOOLEAN' || terms.type === 'STATIC';
}

/**
 * No credit pool pays for a feature while the customer has it from such a source, so nothing is paid for twice.
 * A provider's own benefits and meters don't count: Tollgraph burns nothing of them, and their past can change.
 */
export function keepsOutOfPool({ kind }: Pick<Source, 'kind'>): boolean {
  return kind !== 'BENEFIT' && kind !== 'PROVIDER_METER';
}

export function hasPacks(sources: readonly Source[]): boolean {
  return sources.some(({ kind }) => kind === 'PACK');
}

/** A pack pays for nothing that the customer has with no limit, unless it would be invoiced. */
export function sparesPacks({ sources }: Timeline, at: Instant): boolean {
  if (!hasPacks(sources)) return false;
  const live = sources.filter((source) => isLive(source, at));
  return (
    hasPacks(live) &&
    live.some(isUnlimited) &&
    !live.filter(isMetered).some(({ terms }) => terms.billsOverage)
  );
}

export function endOfGrant({ expiresAt, voidedAt }: GrantTerms): Instant | null {
  return expiresAt === null || voidedAt === null ? (expiresAt ?? voidedAt) : Math.min(expiresAt, voidedAt);
}
