import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../../records/queries.js';
import { seats } from './tables.js';
import type { Seat } from './types.js';

export const { load: loadSeat, list: listSeats } = recordQueries(seats, maySeeFinances, (row): Seat => ({
  ...row.details,
  ...row,
  createdAt: row.createdAt || null,
  row,
}));
