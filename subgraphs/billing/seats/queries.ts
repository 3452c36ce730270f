import { maySeeFinances } from '../access.js';
import { recordQueries } from '../record-queries.js';
import { seats } from './tables.js';
import type { Seat } from './types.js';

export const { load: loadSeat, list: listSeats } = recordQueries(seats, maySeeFinances, (row): Seat => ({
  ...row.details,
  ...row,
  createdAt: row.createdAt || null,
  row,
}));
