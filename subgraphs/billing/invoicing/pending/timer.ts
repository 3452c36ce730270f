import { unique } from '../../../../platform/collections.js';
import type { Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { createInvoice } from '../create.js';
import { PENDING_TIMER, pendingLines } from './tables.js';

/** Invoices the one-off lines that no other invoice has taken in time. */
export const pendingTimer: Timer = {
  kind: PENDING_TIMER.kind,
  run: (runtime, customerKey) =>
    runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      const due = await tx.find(pendingLines, { customerKey, collectAt: { lte: runtime.clock.now() } });
      for (const currency of unique(due.map((row) => row.currency)))
        await createInvoice(runtime, tx, { customerKey, currency, lines: [] });
    }),
};
