import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { BillingEvent } from '../../records/types.js';
import { entitlementView } from '../queries.js';
import { Entitlement } from '../types.js';
import { listReservations, loadReservation, reservationView } from './queries.js';
import { type ReservationOutcome, reserve } from './reserve.js';
import { settle } from './settle.js';
import {
  EntitlementReserveInput,
  EntitlementReservePayload,
  Reservation,
  ReservationConnection,
  ReservationSettleInput,
  ReservationSettlePayload,
} from './types.js';

@Resolver(() => EntitlementReservePayload)
export class ReservationResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Reservation, maybe('A reservation by its id.'))
  reservation(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Reservation | null> {
    return loadReservation(context, id);
  }

  @Allow(backend('entitlements:check', 'billing:write'))
  @Mutation(
    () => EntitlementReservePayload,
    doc('Decides as `entitlementConsume` does, but only holds the amount until `reservationSettle`.'),
  )
  async entitlementReserve(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementReserveInput) input: EntitlementReserveInput,
  ): Promise<EntitlementReservePayload> {
    const outcome = await reserve(context.runtime, input);
    return { allowed: outcome.reservation.allowed, ...(await payloadOf(context, outcome)) };
  }

  @Allow(backend('entitlements:check', 'billing:write'))
  @Mutation(
    () => ReservationSettlePayload,
    doc('Records the real amount as usage, and frees the hold. The same settlement again changes nothing.'),
  )
  async reservationSettle(
    @Ctx() context: Context,
    @Arg('input', () => ReservationSettleInput) input: ReservationSettleInput,
  ): Promise<ReservationSettlePayload> {
    return payloadOf(context, await settle(context.runtime, input));
  }

  @FieldResolver(
    () => Boolean,
    doc('Whether it is held: the limit is soft, or the balance covered all of it.'),
  )
  allowed(@Root() { allowed }: EntitlementReservePayload): boolean {
    return allowed ?? false;
  }
}

async function payloadOf(
  context: Context,
  { reservation, value }: ReservationOutcome,
): Promise<ReservationSettlePayload> {
  return {
    reservation: reservation.allowed ? reservationView(context, reservation) : null,
    entitlement: await entitlementView(context, reservation, value),
  };
}

@Resolver(() => Entitlement)
export class EntitlementReservationsResolver {
  @FieldResolver(
    () => ReservationConnection,
    maybe(
      'Its open reservations, the soonest to expire first. A credit pool has those of all that it pays for.',
    ),
  )
  reservations(
    @Ctx() context: Context,
    @Root() entitlement: Entitlement,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<Reservation>> | null {
    return listReservations(context, entitlement, args);
  }
}

@Resolver(() => BillingEvent)
export class EventReservationResolver {
  @FieldResolver(() => Reservation, maybe('The reservation that it concerns.'))
  reservation(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Reservation | null> {
    return loadReservation(context, refs.reservationId);
  }
}
