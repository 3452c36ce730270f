import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { maySeeFinances } from '../../customers/access.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../invoices/queries.js';
import { Invoice } from '../invoices/types.js';
import { loadPayment } from '../payments/queries.js';
import { Payment } from '../payments/types.js';
import { recordQueries } from '../queries.js';
import { BillingEvent } from '../types.js';
import { refunds } from './tables.js';
import { Refund, RefundConnection, RefundsArgs } from './types.js';

const { load: loadRefund, list: listRefunds } = recordQueries(refunds, maySeeFinances, (row): Refund => ({
  ...row.details,
  ...row,
  createdAt: row.createdAt || null,
  row,
}));

type Page = Promise<Connection<Refund>> | null;

@Resolver(() => Refund)
export class RefundResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Refund, maybe('A refund by its id.'))
  refund(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Refund | null> {
    return loadRefund(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => RefundConnection, doc('All refunds, newest first.'))
  refunds(@Ctx() context: Context, @Args(() => RefundsArgs) args: RefundsArgs): Page {
    return listRefunds(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who gets the money.'))
  customer(@Ctx() context: Context, @Root() { row }: Refund): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('The invoice that had been paid.'))
  invoice(@Ctx() context: Context, @Root() { row }: Refund): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }

  @FieldResolver(() => Payment, maybe('The payment that it returns.'))
  payment(@Ctx() context: Context, @Root() { row }: Refund): Promise<Payment | null> {
    return loadPayment(context, row.paymentId);
  }
}

@Resolver(() => Customer)
export class CustomerRefundsResolver {
  @FieldResolver(
    () => RefundConnection,
    maybe('Its refunds, newest first. Null for members who are not admins.'),
  )
  refunds(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => RefundsArgs) args: RefundsArgs,
  ): Page {
    return listRefunds(context, args, { customerKey: key });
  }
}

@Resolver(() => Invoice)
export class InvoiceRefundsResolver {
  @FieldResolver(() => RefundConnection, maybe('Its refunds, newest first.'))
  refunds(
    @Ctx() context: Context,
    @Root() { row }: Invoice,
    @Args(() => RefundsArgs) args: RefundsArgs,
  ): Page {
    return listRefunds(context, args, { customerKey: row.customerKey, invoiceId: row.id });
  }
}

@Resolver(() => Payment)
export class PaymentRefundsResolver {
  @FieldResolver(() => RefundConnection, maybe('Its refunds, newest first.'))
  refunds(
    @Ctx() context: Context,
    @Root() { row }: Payment,
    @Args(() => RefundsArgs) args: RefundsArgs,
  ): Page {
    return listRefunds(context, args, { customerKey: row.customerKey, paymentId: row.id });
  }
}

@Resolver(() => BillingEvent)
export class RefundEventResolver {
  @FieldResolver(() => Refund, maybe('The subject of a `refund.*` event.'))
  refund(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Refund | null> {
    return loadRefund(context, refs.refundId);
  }
}
