import type { Module } from '../../../../platform/subgraph/module.js';
import {
  CustomerSeatsResolver,
  SeatEventResolver,
  SeatResolver,
  SubscriptionSeatsResolver,
} from './resolvers.js';
import { seats } from './tables.js';

export const seatsModule: Module = {
  tables: [seats],
  resolvers: [SeatResolver, CustomerSeatsResolver, SubscriptionSeatsResolver, SeatEventResolver],
};
