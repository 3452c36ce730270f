import type { Module } from '../../../../platform/subgraph/module.js';
import { createReservations } from '../../migrations/731-reservations.js';
import { expiryTimer } from './expiry.js';
import {
  EntitlementReservationsResolver,
  EventReservationResolver,
  ReservationResolver,
} from './resolvers.js';
import { reservations } from './tables.js';

export const reservationsModule: Module = {
  tables: [reservations],
  migrations: [createReservations],
  timers: [expiryTimer],
  resolvers: [ReservationResolver, EntitlementReservationsResolver, EventReservationResolver],
};
