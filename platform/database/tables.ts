import { integer, key } from './columns.js';
import { defineTable } from './table.js';

export const sequences = defineTable(
  'sequences',
  { name: key(255), latest: integer() },
  { primary: ['name'] },
);

/** A row for each name ever locked. Holding the row's lock is what counts. */
export const locks = defineTable('locks', { name: key(512) }, { primary: ['name'] });
