import type { LineSource } from '../invoicing/line-source.js';

export const subscriptionLines: LineSource = {
  rerate: (_runtime, _tx, _invoice, lines) => Promise.resolve(lines),
  upcoming: () => Promise.resolve([]),
  takeDue: () => Promise.resolve([]),
  booked: () => Promise.resolve(),
  outcome: () => Promise.resolve(),
};
