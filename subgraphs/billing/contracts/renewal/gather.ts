import { getOrCreate } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf, freshCatalogOf } from '../../catalog/client.js';
import type { LineBatch } from '../../invoicing/line-source.js';
import type { PricedLine } from '../../invoicing/lines.js';
import { measureUsage } from '../../usage/measure.js';
import type { Contract } from '../engine/contract.js';
import { duesOf, type Reckoning } from '../engine/dues.js';
import type { Ledger } from '../engine/ledger.js';
import { billingPeriodAt } from '../engine/periods.js';
import type { Meters } from '../engine/usage.js';
import { chargeLedgers, type Position } from '../tables.js';

export type Occasion = Pick<Reckoning, 'at' | 'awaitsUsage' | 'progressiveThrough'>;

export interface Gathered {
  batches: LineBatch[];
  ledgers: Ledger[];
}

/**
 * What these subscriptions of one customer owe on the occasion. It writes nothing,
 * so a forecast passes the ledgers that it takes as `billedBefore`.
 */
export async function gather(
  runtime: Runtime,
  reader: Reader,
  position: Position,
  held: readonly Contract[],
  occasion: Occasion,
  billedBefore: readonly Ledger[] = [],
): Promise<Gathered> {
  const linesByCurrency = new Map<string, PricedLine[]>();
  const ledgers: Ledger[] = [];
  for (const contract of held) {
    const running = billingPeriodAt(contract, position.billedThrough - 1);
    const since = Math.min(running.from, position.reopenedFrom ?? running.from);
    const billed = await reader.find(chargeLedgers, {
      subscriptionId: contract.id,
      cycleEnd: { gt: since },
    });
    const assumed = billedBefore.filter(({ subscriptionId }) => subscriptionId === contract.id);
    const meters = await metersOf(runtime, reader, contract);
    const dues = await duesOf(contract, [...billed, ...assumed], { ...occasion, since, meters });
    if (dues.lines.length > 0) getOrCreate(linesByCurrency, contract.currency, () => []).push(...dues.lines);
    ledgers.push(...dues.ledgers);
  }
  return { ledgers, batches: [...linesByCurrency].map(([currency, lines]) => ({ currency, lines })) };
}

export async function metersOf(runtime: Runtime, reader: Reader, contract: Contract): Promise<Meters> {
  const { customerKey, phases, addons } = contract;
  const cards = [
    ...phases.flatMap(({ items }) => items.map(({ card }) => card)),
    ...addons.flatMap(({ addon }) => addon.rateCards),
  ];
  // Features never change or go, so a catalog that has these is recent enough.
  const cached = await catalogOf(runtime, reader);
  const isStale = cards.some(({ featureKey }) => featureKey !== null && !cached.feature(featureKey));
  const catalog = isStale ? await freshCatalogOf(runtime, reader) : cached;
  return {
    aggregationOf: (featureKey) => catalog.meterOf(featureKey)?.aggregation ?? null,
    measure: (featureKey, spans) =>
      measureUsage(
        runtime,
        reader,
        catalog,
        spans.map(({ from, to }) => ({ customerKey, featureKey, from, to })),
      ),
  };
}
