import { recordSaver } from '../../records/save.js';
import { seats } from './tables.js';

export const saveSeat = recordSaver(seats, {
  noun: 'seat',
  notableStatuses: ['CLAIMED', 'REVOKED'],
  refsOf: (row) => ({ seatId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});
