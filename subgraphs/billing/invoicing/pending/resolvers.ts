import { Arg, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { isPresent } from '../../../../platform/collections.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { maySeeFinances } from '../../customers/access.js';
import { Customer } from '../../customers/types.js';
import { unitsToWorkOut } from '../../records/invoices/cost.js';
import { loadInvoice } from '../../records/invoices/queries.js';
import { Invoice } from '../../records/invoices/types.js';
import { gatheringInvoices, upcomingInvoice } from './gathering.js';
import { invoicePendingLines } from './invoice-now.js';
import { createPendingLines, deletePendingLine, simulateInvoice } from './one-offs.js';
import {
  InvoicePendingLinesInput,
  InvoicePendingLinesPayload,
  InvoiceSimulationInput,
  PendingLineDeletePayload,
  PendingLinesCreateInput,
  PendingLinesCreatePayload,
} from './types.js';

const PREVIEWS_INVOICES = {
  per: ({ key }: Customer): string => key,
  units: 200,
  unitsOfResult: unitsToWorkOut,
};

@Resolver(() => Customer)
export class CustomerGatheringResolver {
  @Computes(PREVIEWS_INVOICES)
  @FieldResolver(
    () => Invoice,
    maybe(
      "Tollgraph's next invoice, with the usage so far. Null if none is coming, and for members who are not admins.",
    ),
  )
  upcomingInvoice(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Arg('currency', () => String, maybe('Only an invoice in this currency.')) currency?: string | null,
  ): Promise<Invoice | null> | null {
    return maySeeFinances(context.caller, key)
      ? upcomingInvoice(chargingReads(context), key, currency?.toUpperCase())
      : null;
  }

  @Computes(PREVIEWS_INVOICES)
  @FieldResolver(
    () => [Invoice],
    maybe(
      'All lines that wait to be invoiced, on one invoice for each currency. Null for members who are not admins.',
    ),
  )
  gatheringInvoices(@Ctx() context: Context, @Root() { key }: Customer): Promise<Invoice[]> | null {
    return maySeeFinances(context.caller, key) ? gatheringInvoices(chargingReads(context), key) : null;
  }
}

@Resolver()
export class PendingLinesResolver {
  @Allow(backend('billing:read'))
  @Computes({ units: 200, unitsOfResult: unitsToWorkOut })
  @Query(
    () => Invoice,
    doc("What these lines would come to, with the customer's tax and credit. It stores nothing."),
  )
  invoiceSimulation(
    @Ctx() context: Context,
    @Arg('input', () => InvoiceSimulationInput) input: InvoiceSimulationInput,
  ): Promise<Invoice> {
    return simulateInvoice(chargingReads(context), input);
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => PendingLinesCreatePayload,
    doc("Adds one-off charges or credits to a customer's gathering invoice."),
  )
  async pendingLinesCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => PendingLinesCreateInput) input: PendingLinesCreateInput,
  ): Promise<PendingLinesCreatePayload> {
    return { lines: await createPendingLines(runtime, input) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => PendingLineDeletePayload, doc('Removes a one-off line that is on no invoice yet.'))
  async pendingLineDelete(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<PendingLineDeletePayload> {
    await deletePendingLine(runtime, id);
    return { deletedId: id };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => InvoicePendingLinesPayload,
    doc(
      "Invoices a customer's due one-off lines and its usage so far, without waiting for the period's end.",
    ),
  )
  async invoicePendingLines(
    @Ctx() context: Context,
    @Arg('input', () => InvoicePendingLinesInput) input: InvoicePendingLinesInput,
  ): Promise<InvoicePendingLinesPayload> {
    const ids = await invoicePendingLines(context.runtime, input);
    return { invoices: (await Promise.all(ids.map((id) => loadInvoice(context, id)))).filter(isPresent) };
  }
}
