import { Arg, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { maySeeFinances } from '../../access.js';
import { Customer } from '../../customers/types.js';
import { Invoice } from '../../invoices/types.js';
import { gatheringInvoices, upcomingInvoice } from './gathering.js';

@Resolver(() => Customer)
export class CustomerGatheringResolver {
  @FieldResolver(
    () => Invoice,
    maybe(
      "Tollgraph's next invoice, with the usage so far. Null if none is coming, and for members who are not admins.",
    ),
  )
  upcomingInvoice(
    @Ctx() { runtime, caller }: Context,
    @Root() { key }: Customer,
    @Arg('currency', () => String, maybe('Only an invoice in this currency.')) currency?: string | null,
  ): Promise<Invoice | null> | null {
    return maySeeFinances(caller, key) ? upcomingInvoice(runtime, key, currency?.toUpperCase()) : null;
  }

  @FieldResolver(
    () => [Invoice],
    maybe(
      'All lines that wait to be invoiced, on one invoice for each currency. Null for members who are not admins.',
    ),
  )
  gatheringInvoices(
    @Ctx() { runtime, caller }: Context,
    @Root() { key }: Customer,
  ): Promise<Invoice[]> | null {
    return maySeeFinances(caller, key) ? gatheringInvoices(runtime, key) : null;
  }
}
