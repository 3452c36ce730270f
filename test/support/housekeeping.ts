import { expect } from 'vitest';
import { timers } from '../../platform/work/tables.js';

/** Runs the real-time timers of one kind now, and waits until they have finished. */
export async function runEarly(server, kind) {
  const { database } = server.runtime;
  expect(await database.write((tx) => tx.update(timers, { kind }, { dueAt: 1 }))).toBeGreaterThan(0);
  await expect.poll(() => database.read.count(timers, { kind, dueAt: 1 })).toBe(0);
}
