import { instant, key, word } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';

/** The things that take a place under a counted entitlement's limit. Its row has their number. */
export const items = defineTable(
  'entitlement_items',
  {
    /** A hash of the three keys. */
    id: word(),
    customerKey: key(),
    featureKey: key(),
    itemKey: key(),
    allocatedAt: instant(),
  },
  { primary: ['id'], indexes: [['customerKey', 'featureKey', 'itemKey']] },
  byCustomer,
);
