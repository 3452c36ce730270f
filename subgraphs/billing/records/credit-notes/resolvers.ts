import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { pageOf } from '../../../../platform/subgraph/pages.js';
import type { InvoiceLineData } from '../../../../providers/facts/billing.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../invoices/queries.js';
import { Invoice, InvoiceLineConnection } from '../invoices/types.js';
import { BillingEvent } from '../types.js';
import { listCreditNotes, loadCreditNote } from './queries.js';
import { CreditNote, CreditNoteConnection, CreditNotesArgs } from './types.js';

type Page = Promise<Connection<CreditNote>> | null;

@Resolver(() => CreditNote)
export class CreditNoteResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => CreditNote, maybe('A credit note by its id.'))
  creditNote(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<CreditNote | null> {
    return loadCreditNote(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => CreditNoteConnection, doc('All credit notes, newest first.'))
  creditNotes(@Ctx() context: Context, @Args(() => CreditNotesArgs) args: CreditNotesArgs): Page {
    return listCreditNotes(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who is credited.'))
  customer(@Ctx() context: Context, @Root() { row }: CreditNote): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('The invoice that it reduces.'))
  invoice(@Ctx() context: Context, @Root() { row }: CreditNote): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }

  @FieldResolver(() => InvoiceLineConnection, maybe('Its lines, in the order printed.'))
  lines(
    @Ctx() context: Context,
    @Root() { row }: CreditNote,
    @Args(() => PageArgs) args: PageArgs,
  ): Connection<InvoiceLineData> {
    return pageOf(context, args, row.details.lines);
  }
}

@Resolver(() => Customer)
export class CustomerCreditNotesResolver {
  @FieldResolver(
    () => CreditNoteConnection,
    maybe('Its credit notes, newest first. Null for members who are not admins.'),
  )
  creditNotes(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => CreditNotesArgs) args: CreditNotesArgs,
  ): Page {
    return listCreditNotes(context, args, { customerKey: key });
  }
}

@Resolver(() => Invoice)
export class InvoiceCreditNotesResolver {
  @FieldResolver(() => CreditNoteConnection, maybe('The credit notes that reduce it, newest first.'))
  creditNotes(
    @Ctx() context: Context,
    @Root() { row }: Invoice,
    @Args(() => CreditNotesArgs) args: CreditNotesArgs,
  ): Page {
    return listCreditNotes(context, args, { customerKey: row.customerKey, invoiceId: row.id });
  }
}

@Resolver(() => BillingEvent)
export class CreditNoteEventResolver {
  @FieldResolver(() => CreditNote, maybe('The subject of a `credit_note.*` event.'))
  creditNote(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<CreditNote | null> {
    return loadCreditNote(context, refs.creditNoteId);
  }
}
