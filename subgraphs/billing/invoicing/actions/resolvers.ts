import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { IDEMPOTENCY_KEY_DOC } from '../../customers/idempotency/once.js';
import { loadInvoice } from '../../records/invoices/queries.js';
import type { InvoiceFlow } from '../lifecycle/flow.js';
import type { Trigger } from '../lifecycle/machine.js';
import { actOn, type InvoiceRequest, requireTrigger } from './act.js';
import { passHook, reportPayment } from './custom-invoicing.js';
import { editDraft } from './edit.js';
import {
  InvoiceDeleteInput,
  InvoicePayload,
  InvoicePaymentReportInput,
  InvoiceSynchronizeInput,
  InvoiceUpdateInput,
  InvoiceVoidInput,
} from './types.js';
import { deleteDraft, voidInvoice } from './withdraw.js';

type Result = Promise<InvoicePayload>;

async function run(
  context: Context,
  operation: string,
  input: InvoiceRequest['input'],
  act: (flow: InvoiceFlow) => Promise<void> | void,
  path = ['input'],
): Result {
  await actOn(context.runtime, { operation, input, path }, act);
  return { invoice: await loadInvoice(context, input.id) };
}

function fire(context: Context, trigger: Trigger, verb: string, input: InvoiceRequest['input']): Result {
  const act = (flow: InvoiceFlow): Promise<void> => {
    requireTrigger(flow, trigger, verb);
    return flow.fire(trigger);
  };
  return run(context, `invoice ${trigger}`, input, act, []);
}

@Resolver()
export class InvoiceActionsResolver {
  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Takes every step that is due. The billing worker does so by itself.'))
  invoiceAdvance(@Ctx() context: Context, @Arg('id', () => ID) id: string): Result {
    return run(context, 'invoiceAdvance', { id }, () => undefined, []);
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc("Freezes a draft's quantities now, instead of waiting for late usage."))
  invoiceSnapshotQuantities(@Ctx() context: Context, @Arg('id', () => ID) id: string): Result {
    return fire(context, 'COLLECT', 'have its quantities frozen', { id });
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Issues a draft that waits for approval.'))
  invoiceApprove(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('idempotencyKey', () => String, maybe(IDEMPOTENCY_KEY_DOC)) idempotencyKey?: string | null,
  ): Result {
    return fire(context, 'APPROVE', 'be approved', { id, idempotencyKey });
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Tries a failed validation, synchronization or charge again.'))
  invoiceRetry(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('idempotencyKey', () => String, maybe(IDEMPOTENCY_KEY_DOC)) idempotencyKey?: string | null,
  ): Result {
    return fire(context, 'RETRY', 'be retried', { id, idempotencyKey });
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Changes a draft, which is then checked again.'))
  invoiceUpdate(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceUpdateInput) input: InvoiceUpdateInput,
  ): Result {
    return run(context, 'invoiceUpdate', input, (flow) => editDraft(flow, input));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Deletes a draft.'))
  invoiceDelete(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceDeleteInput) input: InvoiceDeleteInput,
  ): Result {
    return run(context, 'invoiceDelete', input, (flow) => deleteDraft(flow, input));
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => InvoicePayload,
    doc('Withdraws an unpaid invoice, which keeps its number. Credit that it spent is given back.'),
  )
  invoiceVoid(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceVoidInput) input: InvoiceVoidInput,
  ): Result {
    return run(context, 'invoiceVoid', input, (flow) => voidInvoice(flow, input));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Says that an issued invoice was paid, or how collecting it went.'))
  invoicePaymentReport(
    @Ctx() context: Context,
    @Arg('input', () => InvoicePaymentReportInput) input: InvoicePaymentReportInput,
  ): Result {
    return run(context, 'invoicePaymentReport', input, (flow) => reportPayment(flow, input));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Lets a draft past the draft hook of the manual app.'))
  invoiceDraftSynchronize(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceSynchronizeInput) input: InvoiceSynchronizeInput,
  ): Result {
    return run(context, 'invoiceDraftSynchronize', input, (flow) => passHook(flow, 'DRAFT_SYNCING', input));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => InvoicePayload, doc('Lets an invoice past the issuing hook of the manual app.'))
  invoiceIssuingSynchronize(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceSynchronizeInput) input: InvoiceSynchronizeInput,
  ): Result {
    return run(context, 'invoiceIssuingSynchronize', input, (flow) =>
      passHook(flow, 'ISSUING_SYNCING', input),
    );
  }
}
