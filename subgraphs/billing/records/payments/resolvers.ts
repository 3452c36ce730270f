import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../invoices/queries.js';
import { Invoice } from '../invoices/types.js';
import { listPayments, loadPayment } from './queries.js';
import { Payment, PaymentConnection, PaymentsArgs } from './types.js';

type Page = Promise<Connection<Payment>> | null;

@Resolver(() => Payment)
export class PaymentResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Payment, maybe('A payment by its id.'))
  payment(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Payment | null> {
    return loadPayment(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => PaymentConnection, doc('All payments, newest first.'))
  payments(@Ctx() context: Context, @Args(() => PaymentsArgs) args: PaymentsArgs): Page {
    return listPayments(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who pays.'))
  customer(@Ctx() context: Context, @Root() { row }: Payment): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('The invoice that it pays.'))
  invoice(@Ctx() context: Context, @Root() { row }: Payment): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }
}

@Resolver(() => Customer)
export class CustomerPaymentsResolver {
  @FieldResolver(
    () => PaymentConnection,
    maybe('Its payments, newest first. Null for members who are not admins.'),
  )
  payments(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => PaymentsArgs) args: PaymentsArgs,
  ): Page {
    return listPayments(context, args, { customerKey: key });
  }
}

@Resolver(() => Invoice)
export class InvoicePaymentsResolver {
  @FieldResolver(() => PaymentConnection, maybe('The attempts to pay it, newest first.'))
  payments(
    @Ctx() context: Context,
    @Root() { row }: Invoice,
    @Args(() => PaymentsArgs) args: PaymentsArgs,
  ): Page {
    return listPayments(context, args, { customerKey: row.customerKey, invoiceId: row.id });
  }
}
