import {
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { ObjectChange } from './changes.js';
import type { Step } from './steps.js';

export type RunStatus = 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELED';
export type RunTrigger = 'MANUAL' | 'SCHEDULE';

/** All its times are real time. */
export const syncRuns = defineTable(
  'sync_runs',
  {
    id: word(),
    provider: word<ProviderName>(),
    status: word<RunStatus>(),
    trigger: word<RunTrigger>(),
    dryRun: flag(),
    allowMassDeletion: flag(),
    steps: json<Step[]>(),
    error: nullable(text()),
    startedAt: instant(),
    progressedAt: instant(),
    finishedAt: nullable(instant()),
    /** The token of the process that works on it. Any other may take over after `heldUntil`. */
    holder: nullable(word()),
    heldUntil: nullable(instant()),
  },
  { primary: ['id'], indexes: [['provider', 'id'], ['status']] },
);

export type Run = RowOf<typeof syncRuns>;

/** The mirrored objects that an unfinished run has seen at the provider. */
export const sightings = defineTable(
  'sync_sightings',
  { runId: word(), kind: word(), id: key() },
  { primary: ['runId', 'kind', 'id'] },
);

export const syncChanges = defineTable(
  'sync_changes',
  { runId: word(), number: integer(), change: json<ObjectChange>() },
  { primary: ['runId', 'number'] },
);
