import { instant, integer, key } from '../../platform/database/columns.js';
import { defineTable } from '../../platform/database/table.js';

/** Which stored deliveries hold whose personal data. */
export const mentions = defineTable(
  'mentions',
  { person: key(), deliveryId: integer() },
  { primary: ['person', 'deliveryId'] },
);

/** Those who have been deleted. Objects made after `through` are spared: an address can pass to someone else. */
export const erasures = defineTable(
  'erasures',
  { person: key(), deletedAt: instant(), through: instant() },
  { primary: ['person'] },
);
