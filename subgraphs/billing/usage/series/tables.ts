import { integer, json, key, text } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';
import { usageLock } from '../../customers/locks.js';
import type { Series } from './series.js';

/** Every series here takes in each new event, whatever the catalog that the ingesting process has cached. */
export const registeredSeries = defineTable(
  'usage_series',
  {
    id: key(16),
    definition: json<Series>(),
    /** The events up to this position came first and are not in its rollups yet. Counts down to 0. */
    pendingThrough: integer(),
  },
  { primary: ['id'] },
  () => usageLock,
);

/** Why a meter could not read the event at `position`. */
export const faults = defineTable(
  'usage_faults',
  { position: integer(), meterSlug: key(), reason: text() },
  { primary: ['position', 'meterSlug'], indexes: [['meterSlug', 'position']] },
);
