import type { Listing } from '../../../providers/api/listing.js';

export type StepKind = 'LIST' | 'VERIFY';
export type StepStatus = 'PENDING' | 'DONE' | 'SKIPPED';

export interface Counts {
  fetched: number;
  created: number;
  updated: number;
  deleted: number;
  unreadable: number;
}

export interface Step {
  kind: StepKind;
  /** The name of its listing. */
  name: string;
  status: StepStatus;
  /** The provider's cursor when listing, and the last id looked at when verifying. */
  cursor: string | null;
  counts: Counts;
  note: string | null;
}

const NONE: Counts = { fetched: 0, created: 0, updated: 0, deleted: 0, unreadable: 0 };

/** Verifying is what deletes, so it starts only when every listing is complete. */
export function planSteps(listings: readonly Listing[]): Step[] {
  const stepOf = (kind: StepKind, { name }: Listing): Step => ({
    kind,
    name,
    status: 'PENDING',
    cursor: null,
    counts: NONE,
    note: null,
  });
  return [
    ...listings.filter((listing) => listing.page !== undefined).map((listing) => stepOf('LIST', listing)),
    ...listings
      .filter((listing) => listing.fetchOne !== undefined)
      .map((listing) => stepOf('VERIFY', listing)),
  ];
}

export function sumCounts(all: readonly Counts[]): Counts {
  const total = { ...NONE };
  for (const counts of all)
    for (const name of Object.keys(total) as (keyof Counts)[]) total[name] += counts[name];
  return total;
}
