import type { Transaction } from '../../../../platform/database/transaction.js';
import { newId } from '../../../../platform/ids.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { setTimer } from '../../../../platform/work/timers.js';
import { customerLocks } from '../../customers/locks.js';
import type { NativeInvoice } from '../invoice.js';
import type { AppCall } from './app.js';
import { appOf } from './registry.js';
import { APP_CALL_TIMER, appCalls } from './tables.js';

/** Does nothing for an app with no provider behind it. */
export async function queueCall(
  runtime: Runtime,
  tx: Transaction,
  invoice: NativeInvoice,
  call: AppCall,
): Promise<void> {
  tx.assertHolds(customerLocks.of(invoice.customerKey));
  if (!appOf(invoice).provider?.handles(invoice)) return;
  const last = await tx.findOne(appCalls, { invoiceId: invoice.id }, { position: 'DESC' });
  tx.save(appCalls, {
    invoiceId: invoice.id,
    position: (last?.position ?? 0) + 1,
    key: newId(),
    call,
    invoice,
  });
  // Setting the timer again would end the lease of a call that is under way.
  if (!last) await setTimer(runtime, tx, APP_CALL_TIMER, invoice.id, runtime.clock.now());
}
