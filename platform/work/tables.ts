import { flag, instant, integer, key, nullable, text, word } from '../database/columns.js';
import { defineTable, type RowOf } from '../database/table.js';

export const timers = defineTable(
  'timers',
  {
    kind: word(),
    subject: key(512),
    dueAt: instant(),
    onRealTime: flag(),
    /** New with each scheduling and each claim, so that finishing a run never removes the timer's next one. */
    token: word(),
    /** Real time. Until then the timer is being run, or is waiting to be tried again. */
    heldUntil: instant(),
    failures: integer(),
    error: nullable(text()),
  },
  { primary: ['kind', 'subject'], indexes: [['onRealTime', 'dueAt']] },
);

export type TimerRow = RowOf<typeof timers>;
