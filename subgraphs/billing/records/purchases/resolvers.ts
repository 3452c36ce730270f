import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../invoices/queries.js';
import { Invoice } from '../invoices/types.js';
import { loadPayment } from '../payments/queries.js';
import { Payment } from '../payments/types.js';
import { planOf } from '../subscriptions/plans.js';
import { Plan } from '../subscriptions/types.js';
import { BillingEvent } from '../types.js';
import { listPurchases, loadPurchase } from './queries.js';
import { Purchase, PurchaseConnection, PurchaseItem, PurchasesArgs } from './types.js';

type Page = Promise<Connection<Purchase>> | null;

@Resolver(() => Purchase)
export class PurchaseResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Purchase, maybe('A one-time purchase by its id.'))
  purchase(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Purchase | null> {
    return loadPurchase(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => PurchaseConnection, doc('All one-time purchases, newest first.'))
  purchases(@Ctx() context: Context, @Args(() => PurchasesArgs) args: PurchasesArgs): Page {
    return listPurchases(context, args);
  }

  @FieldResolver(() => Customer, maybe('Whose it is.'))
  customer(@Ctx() context: Context, @Root() { row }: Purchase): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('Its invoice, if the provider made one.'))
  invoice(@Ctx() context: Context, @Root() { row }: Purchase): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }

  @FieldResolver(() => Payment, maybe('The payment that the provider names for it.'))
  payment(@Ctx() context: Context, @Root() { row }: Purchase): Promise<Payment | null> {
    return loadPayment(context, row.paymentId);
  }
}

@Resolver(() => PurchaseItem)
export class PurchaseItemResolver {
  @FieldResolver(() => Plan, maybe("The catalog plan that it is sold as, else the provider's own."))
  plan(@Ctx() context: Context, @Root() item: PurchaseItem): Promise<Plan | null> {
    return planOf(context, item);
  }
}

@Resolver(() => Customer)
export class CustomerPurchasesResolver {
  @FieldResolver(
    () => PurchaseConnection,
    maybe('Its one-time purchases, newest first. Null for members who are not admins.'),
  )
  purchases(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => PurchasesArgs) args: PurchasesArgs,
  ): Page {
    return listPurchases(context, args, { customerKey: key });
  }
}

@Resolver(() => BillingEvent)
export class PurchaseEventResolver {
  @FieldResolver(() => Purchase, maybe('The subject of a `purchase.*` event.'))
  purchase(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Purchase | null> {
    return loadPurchase(context, refs.purchaseId);
  }
}
