import { Arg, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCreditNote } from '../../records/credit-notes/queries.js';
import { CreditNote } from '../../records/credit-notes/types.js';
import { loadInvoice } from '../../records/invoices/queries.js';
import { nativeOf } from '../invoice.js';
import { pdfLinkOf } from '../pdf/links.js';
import { InvoiceTax } from '../types.js';
import { taxViews } from '../views.js';
import { createCreditNote } from './create.js';
import { creditedLines } from './lines.js';
import { CreditNoteCreateInput, CreditNoteCreatePayload } from './types.js';

@Resolver(() => CreditNote)
export class NativeCreditNoteResolver {
  @Allow(backend('billing:write'))
  @Mutation(
    () => CreditNoteCreatePayload,
    doc("Issues a credit note against one of Tollgraph's own invoices."),
  )
  async creditNoteCreate(
    @Ctx() context: Context,
    @Arg('input', () => CreditNoteCreateInput) input: CreditNoteCreateInput,
  ): Promise<CreditNoteCreatePayload> {
    return { creditNote: await loadCreditNote(context, await createCreditNote(context.runtime, input)) };
  }

  @FieldResolver(() => [InvoiceTax], maybe('The tax that it gives back, by rate. Null if it is mirrored.'))
  async taxes(@Ctx() context: Context, @Root() { row }: CreditNote): Promise<InvoiceTax[] | null> {
    const credited = row.provider === 'NATIVE' ? await loadInvoice(context, row.invoiceId) : null;
    const invoice = credited && nativeOf(credited.row);
    return invoice ? taxViews(creditedLines(row, invoice), invoice.currency) : null;
  }

  @FieldResolver(
    () => String,
    maybe('A short-lived link to its PDF, which needs no credential. Null if it is mirrored.'),
  )
  pdfUrl(@Ctx() context: Context, @Root() { row }: CreditNote): Promise<string> | null {
    return row.provider === 'NATIVE' ? pdfLinkOf(context, row.id) : null;
  }
}
