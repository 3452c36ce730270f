import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../invoices/queries.js';
import { Invoice } from '../invoices/types.js';
import { loadPayment } from '../payments/queries.js';
import { Payment } from '../payments/types.js';
import { loadSubscription } from '../subscriptions/queries.js';
import { BillingSubscription } from '../subscriptions/types.js';
import { BillingEvent } from '../types.js';

@Resolver(() => BillingEvent)
export class BillingEventResolver {
  @FieldResolver(() => Customer, maybe('The customer that it happened to.'))
  customer(@Ctx() context: Context, @Root() { ownerKey }: BillingEvent): Promise<Customer | null> {
    return loadCustomer(context, ownerKey);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it concerns.'))
  subscription(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<BillingSubscription | null> {
    return loadSubscription(context, refs.subscriptionId);
  }

  @FieldResolver(() => Invoice, maybe('The invoice that it concerns.'))
  invoice(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Invoice | null> {
    return loadInvoice(context, refs.invoiceId);
  }

  @FieldResolver(() => Payment, maybe('The payment that it concerns.'))
  payment(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Payment | null> {
    return loadPayment(context, refs.paymentId);
  }
}
