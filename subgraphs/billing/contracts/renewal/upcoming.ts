import type { Reader } from '../../../../platform/database/reader.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { LineBatch } from '../../invoicing/line-source.js';
import { itemsOf } from '../engine/items.js';
import { isFree } from '../engine/periods.js';
import { gather } from './gather.js';
import { boundaryAfter, contractsAt, dueAtOf, positionOf } from './position.js';

/** Enough to reach a yearly fee on a weekly plan. */
const BOUNDARIES_AHEAD = 54;

/** The lines of the first boundary that will have any, with the usage so far. */
export async function upcoming(runtime: Runtime, reader: Reader, customerKey: string): Promise<LineBatch[]> {
  const position = await positionOf(reader, customerKey, runtime.clock.now());
  let at = dueAtOf(position);
  if (at === null) return [];
  const held = await contractsAt(reader, position);
  if (held.flatMap(itemsOf).every(({ card }) => isFree(card))) return [];
  for (let ahead = 0; at !== null && ahead < BOUNDARIES_AHEAD; ahead++) {
    const { batches } = await gather(runtime, reader, position, held, { at, awaitsUsage: false });
    if (batches.length > 0) return batches;
    at = boundaryAfter(held, at);
  }
  return [];
}
