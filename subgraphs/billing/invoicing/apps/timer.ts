import type { Transaction } from '../../../../platform/database/transaction.js';
import { messageOf } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { MINUTE } from '../../../../platform/time/duration.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { withCredit } from '../draft.js';
import type { NativeInvoice } from '../invoice.js';
import { InvoiceFlow } from '../lifecycle/flow.js';
import { isOwed, type State } from '../lifecycle/machine.js';
import { findNative, lockNative } from '../store.js';
import { critical, warning } from '../validation.js';
import { type AppCall, AppRefusal, SpentKey, type SyncResult } from './app.js';
import { followProvider } from './provider-reports.js';
import { appOf } from './registry.js';
import { withIssue, withSyncResult } from './sync-result.js';
import { APP_CALL_TIMER, type AppCallRow, appCalls } from './tables.js';

const UNREACHABLE = 'APP_UNREACHABLE';

/** The state in which an invoice waits for each kind of call. */
const WAITS_IN: Partial<Record<AppCall['kind'], State>> = {
  SYNC_DRAFT: 'DRAFT_SYNCING',
  ISSUE: 'ISSUING_SYNCING',
};

/** Makes an invoice's oldest call, outside any transaction. One that does not get through is made again, for as long as it takes. */
export const appCallTimer: Timer = {
  kind: APP_CALL_TIMER.kind,
  concurrency: 4,
  leaseMs: 2 * MINUTE,
  async run(runtime, invoiceId) {
    const { database } = runtime;
    const row = await database.read.findOne(appCalls, { invoiceId }, { position: 'ASC' });
    if (!row) return;
    const current = await findNative(database.read, invoiceId);
    const invoice = current ?? row.invoice;
    let outcome: SyncResult | AppRefusal | undefined;
    try {
      if (isWanted(row.call, current))
        outcome = await appOf(invoice).provider?.call(runtime, invoice, row.call, row.key);
    } catch (error) {
      if (!(error instanceof AppRefusal)) {
        await database.write((tx) => noteDelay(runtime, tx, row, error));
        throw error;
      }
      runtime.logger.warn(
        { invoiceId, call: row.call.kind, reason: error.message },
        'A payment app refused a call.',
      );
      outcome = error;
    }
    await database.write((tx) => complete(runtime, tx, row, outcome ?? {}));
  },
};

/** What has happened to the invoice since the call was queued may have made it pointless. */
function isWanted({ kind }: AppCall, invoice: NativeInvoice | null): boolean {
  if (!invoice) return kind === 'WITHDRAW';
  if (kind === 'CHARGE') return isOwed(invoice.state);
  return kind !== 'ISSUE' || invoice.state !== 'VOIDED';
}

async function noteDelay(
  runtime: Runtime,
  tx: Transaction,
  { invoiceId, position, key, invoice: { customerKey } }: AppCallRow,
  error: unknown,
): Promise<void> {
  await lockCustomer(tx, customerKey);
  if (error instanceof SpentKey) await tx.update(appCalls, { invoiceId, position, key }, { key: newId() });
  const invoice = await lockNative(tx, invoiceId);
  if (!invoice) return;
  const issue = warning('PAYMENT_APP', UNREACHABLE, `${messageOf(error)} It is being tried again.`);
  await new InvoiceFlow(runtime, tx, { ...invoice, issues: withIssue(invoice.issues, issue) }).save();
}

async function complete(
  runtime: Runtime,
  tx: Transaction,
  row: AppCallRow,
  outcome: SyncResult | AppRefusal,
): Promise<void> {
  const { invoiceId, position, key, call } = row;
  await lockCustomer(tx, row.invoice.customerKey);
  if ((await tx.delete(appCalls, { invoiceId, position, key })) === 0) return;
  const invoice = await findNative(tx, invoiceId);
  if (invoice) await takeOutcome(new InvoiceFlow(runtime, tx, invoice), call, outcome);
  if (await tx.findOne(appCalls, { invoiceId }))
    await setTimer(runtime, tx, APP_CALL_TIMER, invoiceId, runtime.clock.now());
}

async function takeOutcome(
  flow: InvoiceFlow,
  { kind }: AppCall,
  outcome: SyncResult | AppRefusal,
): Promise<void> {
  const refused = `${kind}_REFUSED`;
  // A later credit note going through says nothing of an earlier one that did not.
  const outdated = kind === 'CREDIT' ? [UNREACHABLE] : [UNREACHABLE, refused];
  flow.change({ issues: flow.invoice.issues.filter(({ code }) => !outdated.includes(code)) });
  const waits = flow.invoice.state === WAITS_IN[kind];
  if (outcome instanceof AppRefusal) {
    flow.change({
      issues: withIssue(flow.invoice.issues, critical('PAYMENT_APP', refused, outcome.message)),
    });
    if (waits) await flow.fire('SYNC_FAILED');
    // The provider's own record of the attempt, if it made one, comes by webhook.
    if (kind === 'CHARGE' && flow.accepts('PAYMENT_FAILED'))
      await flow.fire('PAYMENT_FAILED', { isFromProvider: true });
  } else {
    flow.invoice = withSyncResult(flow.invoice, outcome);
    if (waits && kind === 'SYNC_DRAFT') flow.invoice = await withCredit(flow.tx, flow.invoice);
    if (waits) await flow.fire('SYNCED');
    if (waits && kind === 'ISSUE') await followProvider(flow);
  }
  await flow.finish();
}
