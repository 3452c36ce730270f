import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { pageOf } from '../../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../../customers/access.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { nativeInvoices } from '../hooks.js';
import { loadSubscription } from '../subscriptions/queries.js';
import { BillingSubscription } from '../subscriptions/types.js';
import { ADDS_UP_LINES, unitsToWorkOut } from './cost.js';
import { listInvoices, loadInvoice } from './queries.js';
import {
  AllInvoicesArgs,
  Invoice,
  InvoiceConnection,
  type InvoiceLine,
  InvoiceLineConnection,
  InvoicesArgs,
} from './types.js';

type Page = Promise<Connection<Invoice>> | null;

@Resolver(() => Invoice)
export class InvoiceResolver {
  @Allow(customerOr('billing:read'))
  @Computes({ units: 0, isBatched: true })
  @Query(() => Invoice, maybe('An invoice by its id.'))
  invoice(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Invoice | null> | null {
    const unstored = context.runtime.hooks.only(nativeInvoices).unstored(id);
    if (!unstored) return loadInvoice(context, id);
    if (!maySeeFinances(context.caller, unstored.customerKey)) return null;
    return context.budget.inTurn(1, async () => {
      const invoice = await unstored.load(chargingReads(context));
      context.budget.charge(unitsToWorkOut(invoice));
      return invoice;
    });
  }

  @Allow(backend('billing:read'))
  @Query(() => InvoiceConnection, doc('All invoices, newest first.'))
  invoices(@Ctx() context: Context, @Args(() => AllInvoicesArgs) args: AllInvoicesArgs): Page {
    return listInvoices(context, args, args.customerKey ?? undefined);
  }

  @FieldResolver(() => Customer, maybe('Who is billed.'))
  customer(@Ctx() context: Context, @Root() { row }: Invoice): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it bills.'))
  subscription(@Ctx() context: Context, @Root() { row }: Invoice): Promise<BillingSubscription | null> {
    return loadSubscription(context, row.subscriptionId);
  }

  @Computes(ADDS_UP_LINES)
  @FieldResolver(() => InvoiceLineConnection, maybe('Its lines, in the order printed.'))
  lines(
    @Ctx() context: Context,
    @Root() { row }: Invoice,
    @Args(() => PageArgs) args: PageArgs,
  ): Connection<InvoiceLine> {
    const lines = context.runtime.hooks.only(nativeInvoices).linesOf(row) ?? row.details.lines;
    return pageOf(context, args, lines);
  }
}

@Resolver(() => Customer)
export class CustomerInvoicesResolver {
  @FieldResolver(
    () => InvoiceConnection,
    maybe('Its invoices, newest first. Null for members who are not admins.'),
  )
  invoices(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => InvoicesArgs) args: InvoicesArgs,
  ): Page {
    return listInvoices(context, args, key);
  }
}
