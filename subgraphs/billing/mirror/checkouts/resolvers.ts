import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { maySeeFinances } from '../../customers/access.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadInvoice } from '../../records/invoices/queries.js';
import { Invoice } from '../../records/invoices/types.js';
import { recordQueries } from '../../records/queries.js';
import { loadSubscription } from '../../records/subscriptions/queries.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { BillingEvent } from '../../records/types.js';
import { checkouts } from './tables.js';
import { Checkout, CheckoutConnection, CheckoutsArgs } from './types.js';

const { load: loadCheckout, list: listCheckouts } = recordQueries(
  checkouts,
  maySeeFinances,
  (row): Checkout => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);

type Page = Promise<Connection<Checkout>> | null;

@Resolver(() => Checkout)
export class CheckoutResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Checkout, maybe('A checkout by its id.'))
  checkout(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Checkout | null> {
    return loadCheckout(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => CheckoutConnection, doc('All checkouts, newest first.'))
  checkouts(@Ctx() context: Context, @Args(() => CheckoutsArgs) args: CheckoutsArgs): Page {
    return listCheckouts(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who is buying.'))
  customer(@Ctx() context: Context, @Root() { row }: Checkout): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('The invoice that it made.'))
  invoice(@Ctx() context: Context, @Root() { row }: Checkout): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it made.'))
  subscription(@Ctx() context: Context, @Root() { row }: Checkout): Promise<BillingSubscription | null> {
    return loadSubscription(context, row.subscriptionId);
  }
}

@Resolver(() => Customer)
export class CustomerCheckoutsResolver {
  @FieldResolver(
    () => CheckoutConnection,
    maybe('Its checkouts, newest first. Null for members who are not admins.'),
  )
  checkouts(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => CheckoutsArgs) args: CheckoutsArgs,
  ): Page {
    return listCheckouts(context, args, { customerKey: key });
  }
}

@Resolver(() => BillingEvent)
export class CheckoutEventResolver {
  @FieldResolver(() => Checkout, maybe('The subject of a `checkout.*` event.'))
  checkout(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Checkout | null> {
    return loadCheckout(context, refs.checkoutId);
  }
}
