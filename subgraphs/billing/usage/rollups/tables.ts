import { decimal, instant, integer, key, nullable, text } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';

/** The nodes of the trees that walk.ts introduces. */
export const rollups = defineTable(
  'usage_rollups',
  {
    path: key(300),
    subject: key(),
    /** The hash of `labels`. */
    cell: key(32),
    labels: text(),
    firstAt: instant(),
    lastAt: instant(),
    count: integer(),
    value: decimal(),
    position: integer(),
    /** Null once the node has split. */
    points: nullable(text()),
  },
  { primary: ['path'] },
);

export type RollupNode = RowOf<typeof rollups>;

/** When each value of a UNIQUE_COUNT series was last seen for a subject. */
export const sightings = defineTable(
  'usage_sightings',
  { id: key(32), lastAt: instant() },
  { primary: ['id'] },
);
