import { flag, instant, key, nullable } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';

/** What a customer who is past due has been told, so that each reminder goes out once. */
export const dunningSpells = defineTable(
  'dunning_spells',
  {
    customerKey: key(),
    since: instant(),
    /** When its subscription ends unless it pays. Null without `cancelAfterPastDue`. */
    endsAt: nullable(instant()),
    isWarned: flag(),
  },
  { primary: ['customerKey'] },
  byCustomer,
);

export const DUNNING_TIMER = { kind: 'dunning' };
