import { randomInt } from 'node:crypto';

const runs = process.env.LAWS_RUNS ? Number(process.env.LAWS_RUNS) : null;
if (runs !== null && !(Number.isInteger(runs) && runs > 0))
  throw new Error('LAWS_RUNS must be a whole number above 0.');

/** Options for fast-check: the usual cases, or as many fresh ones as LAWS_RUNS says. Slow cases take a `share`. */
export function lawRuns(usual, share = 1) {
  return runs === null
    ? { seed: 20260401, numRuns: usual }
    : { seed: randomInt(2 ** 31), numRuns: Math.ceil(runs * share) };
}

/** A long run takes as long as it takes. */
export const LAW_TIMEOUT = runs === null ? undefined : 0;
