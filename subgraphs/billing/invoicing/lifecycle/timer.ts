import type { Timer } from '../../../../platform/work/timers.js';
import { lockNative } from '../store.js';
import { INVOICE_TIMER, InvoiceFlow } from './flow.js';

/** Collects, issues or marks overdue, whichever is due. */
export const invoiceTimer: Timer = {
  kind: INVOICE_TIMER.kind,
  async run(runtime, id) {
    await runtime.feed.catchUp();
    await runtime.database.write(async (tx) => {
      const invoice = await lockNative(tx, id);
      if (invoice) await new InvoiceFlow(runtime, tx, invoice).finish();
    });
  },
};
