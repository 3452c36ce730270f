import type { LineSource } from '../invoicing/line-source.js';
import { booked, outcome, rerate } from './renewal/outcomes.js';
import { upcoming } from './renewal/upcoming.js';
import { catchUp, takeDue } from './renewal/worker.js';
import { billingPositions } from './tables.js';

export const subscriptionLines: LineSource = {
  booked,
  rerate,
  outcome,
  upcoming,
  async takeDue(runtime, tx, customerKey, { asOf, progressive }) {
    if (!(await tx.findOne(billingPositions, { customerKey }))) return [];
    const { position, now } = await catchUp(runtime, tx, customerKey);
    const progressiveThrough = progressive ? Math.min(asOf, now) : undefined;
    return takeDue(runtime, tx, position, { at: now, awaitsUsage: false, progressiveThrough }, now);
  },
};
