import type { Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeCustomer } from '../../customers/access.js';
import { seesDetails, seesQuantitiesOf } from '../queries.js';
import type { Entitlement } from '../types.js';
import { type ReservationRow, reservations } from './tables.js';
import type { Reservation } from './types.js';

const loadRow = rowLoader(reservations, 'id', { allowed: true });

export async function loadReservation(context: Context, id: string | undefined): Promise<Reservation | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  if (!row || !maySeeCustomer(context.caller, row.customerKey)) return null;
  return (await seesQuantitiesOf(context, row.featureKey)) ? reservationView(context, row) : null;
}

export function listReservations(
  context: Context,
  entitlement: Entitlement,
  args: PageArgs,
): Promise<Connection<Reservation>> | null {
  if (!seesDetails(context, entitlement)) return null;
  const { customerKey, featureKey, creditCost } = entitlement;
  const which = creditCost ? { payerKey: creditCost.poolKey, featureKey } : { payerKey: featureKey };
  return loadPage(context, args, {
    table: reservations,
    where: { customerKey, ...which, heldUntil: { gt: context.runtime.clock.now() } },
    orderBy: { expiresAt: 'ASC', id: 'ASC' },
    toNode: (row) => reservationView(context, row),
  });
}

export function reservationView({ runtime }: Context, row: ReservationRow): Reservation {
  const { id, featureKey, amount, settledAmount, createdAt, expiresAt } = row;
  const status = settledAmount !== null ? 'SETTLED' : expiresAt <= runtime.clock.now() ? 'EXPIRED' : 'HELD';
  return { id, featureKey, status, amount, settledAmount, createdAt, expiresAt };
}
