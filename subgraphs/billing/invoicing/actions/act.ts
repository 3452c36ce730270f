import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { once } from '../../customers/idempotency/once.js';
import { invoices } from '../../records/invoices/tables.js';
import type { NativeInvoice } from '../invoice.js';
import { InvoiceFlow, situationOf } from '../lifecycle/flow.js';
import { availableActions, type Trigger } from '../lifecycle/machine.js';
import { lockNative } from '../store.js';

export interface InvoiceRequest {
  operation: string;
  input: { id: string; idempotencyKey?: string | null };
  /** Where `id` and `idempotencyKey` are among the arguments. */
  path: string[];
}

export async function requireNative(tx: Transaction, id: string, field: string[]): Promise<NativeInvoice> {
  const invoice = await lockNative(tx, id);
  if (invoice) return invoice;
  throw (await tx.findOne(invoices, { id }))
    ? rejection('CONFLICT', field, 'This invoice is mirrored, so only its provider can change it.')
    : rejection('NOT_FOUND', field, 'There is no such invoice.');
}

/** Does something to an invoice at most once for its idempotency key, and then lets it advance. */
export function actOn(
  runtime: Runtime,
  { operation, input, path }: InvoiceRequest,
  act: (flow: InvoiceFlow) => Promise<void> | void,
): Promise<void> {
  return runtime.database.write(async (tx) => {
    const invoice = await requireNative(tx, input.id, [...path, 'id']);
    const request = {
      operation,
      customerKey: invoice.customerKey,
      input,
      field: [...path, 'idempotencyKey'],
    };
    await once(runtime, tx, request, async () => {
      const flow = new InvoiceFlow(runtime, tx, invoice);
      await act(flow);
      return (await flow.finish()).id;
    });
  });
}

/** Refuses, and says what could be done instead. `verb` completes "This invoice can't …". */
export function requireTrigger(flow: InvoiceFlow, trigger: Trigger, verb: string): void {
  if (flow.accepts(trigger)) return;
  const actions = availableActions(situationOf(flow.invoice), flow.now);
  const instead =
    actions.length > 0 ? `Its available actions are ${actions.join(', ')}.` : 'It has no available action.';
  throw rejection(
    'CONFLICT',
    null,
    `This invoice can't ${verb} in the state ${flow.invoice.state}. ${instead}`,
  );
}
