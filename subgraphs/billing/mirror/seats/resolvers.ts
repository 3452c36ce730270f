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
import { seats } from './tables.js';
import { Seat, SeatConnection, SeatsArgs } from './types.js';

const { load: loadSeat, list: listSeats } = recordQueries(seats, maySeeFinances, (row): Seat => ({
  ...row.details,
  ...row,
  createdAt: row.createdAt || null,
  row,
}));

type Page = Promise<Connection<Seat>> | null;

@Resolver(() => Seat)
export class SeatResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Seat, maybe('A seat by its id.'))
  seat(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Seat | null> {
    return loadSeat(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => SeatConnection, doc('All seats, newest first.'))
  seats(@Ctx() context: Context, @Args(() => SeatsArgs) args: SeatsArgs): Page {
    return listSeats(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who pays for it.'))
  customer(@Ctx() context: Context, @Root() { row }: Seat): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(() => Invoice, maybe('The one-time order that bought it.'))
  invoice(@Ctx() context: Context, @Root() { row }: Seat): Promise<Invoice | null> {
    return loadInvoice(context, row.invoiceId);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that buys it.'))
  subscription(@Ctx() context: Context, @Root() { row }: Seat): Promise<BillingSubscription | null> {
    return loadSubscription(context, row.subscriptionId);
  }
}

@Resolver(() => Customer)
export class CustomerSeatsResolver {
  @FieldResolver(
    () => SeatConnection,
    maybe('The seats that it pays for, newest first. Null for members who are not admins.'),
  )
  seats(@Ctx() context: Context, @Root() { key }: Customer, @Args(() => SeatsArgs) args: SeatsArgs): Page {
    return listSeats(context, args, { customerKey: key });
  }
}

@Resolver(() => BillingSubscription)
export class SubscriptionSeatsResolver {
  @FieldResolver(
    () => SeatConnection,
    maybe('Its assigned seats, newest first. Null for members who are not admins.'),
  )
  seats(
    @Ctx() context: Context,
    @Root() { row }: BillingSubscription,
    @Args(() => SeatsArgs) args: SeatsArgs,
  ): Page {
    return listSeats(context, args, { customerKey: row.customerKey, subscriptionId: row.id });
  }
}

@Resolver(() => BillingEvent)
export class SeatEventResolver {
  @FieldResolver(() => Seat, maybe('The subject of a `seat.*` event.'))
  seat(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Seat | null> {
    return loadSeat(context, refs.seatId);
  }
}
