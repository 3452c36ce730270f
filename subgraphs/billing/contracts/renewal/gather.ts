import { groupBy, unique } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf, freshCatalogOf } from '../../catalog/client.js';
import { uncoveredUsage } from '../../entitlements/coverage.js';
import type { LineBatch } from '../../invoicing/line-source.js';
import { measureUsage } from '../../usage/measure.js';
import { sourcesOf } from '../engine/allowances.js';
import { cardsOf, type Contract, endOf, FOREVER } from '../engine/contract.js';
import { type Dues, duesOf, type Reckoning, unsettledSince } from '../engine/dues.js';
import type { Ledger } from '../engine/ledger.js';
import { sharedSpanOf } from '../engine/succession.js';
import type { Meters } from '../engine/usage.js';
import { contractsSince } from '../store.js';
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
  { billedThrough, reopenedFrom }: Position,
  held: readonly Contract[],
  occasion: Occasion,
  billedBefore: readonly Ledger[] = [],
): Promise<Gathered> {
  const since = Math.min(
    reopenedFrom ?? Infinity,
    ...held.map((contract) => unsettledSince(contract, billedThrough)),
  );
  const contracts = await withEarlier(reader, held, since);
  const billed =
    contracts.length === 0
      ? []
      : await reader.find(chargeLedgers, {
          subscriptionId: contracts.map(({ id }) => id),
          cycleEnd: { gt: since },
        });
  const { lines, ledgers } = await reckon(runtime, reader, contracts, [...billed, ...billedBefore], {
    ...occasion,
    since,
  });
  const currencies = new Map<string | null, string>(contracts.map(({ id, currency }) => [id, currency]));
  const batches = [...groupBy(lines, ({ subscriptionId }) => currencies.get(subscriptionId) ?? '')];
  return { ledgers, batches: batches.map(([currency, own]) => ({ currency, lines: own })) };
}

/** Adds the subscriptions that have ended, and that share a period after `since` with one of these. */
export async function withEarlier(
  reader: Reader,
  held: readonly Contract[],
  since: Instant,
): Promise<Contract[]> {
  const found = new Map(held.map((contract) => [contract.id, contract]));
  for (let readFrom = Infinity; ;) {
    const joined = [...found.values()].flatMap((contract) => {
      const { customerKey, startsAt } = contract;
      const shared = sharedSpanOf(contract);
      return shared && shared.to > since && shared.from < Math.min(startsAt, readFrom)
        ? { customerKey, from: shared.from }
        : [];
    });
    const [earliest] = joined.sort((left, right) => left.from - right.from);
    if (!earliest) return [...found.values()];
    readFrom = earliest.from;
    for (const contract of await contractsSince(reader, earliest.customerKey, readFrom))
      if (!found.has(contract.id) && endOf(contract) < FOREVER) found.set(contract.id, contract);
  }
}

/** Runs the dues engine on the customer's real usage and balances. */
export async function reckon(
  runtime: Runtime,
  reader: Reader,
  contracts: readonly Contract[],
  billed: readonly Ledger[],
  reckoning: Omit<Reckoning, 'meters'>,
): Promise<Dues> {
  const customerKey = contracts[0]?.customerKey;
  if (customerKey === undefined) return { lines: [], ledgers: [] };
  // Features never change or go, so a catalog that has these is recent enough.
  const cached = await catalogOf(runtime, reader);
  const isStale = contracts
    .flatMap(cardsOf)
    .some(({ featureKey }) => featureKey !== null && !cached.feature(featureKey));
  const catalog = isStale ? await freshCatalogOf(runtime, reader) : cached;
  const meters: Meters = {
    aggregationOf: (featureKey) => catalog.aggregationOf(featureKey),
    measure: (featureKey, spans) =>
      measureUsage(
        runtime,
        reader,
        catalog,
        spans.map(({ from, to }) => ({ customerKey, featureKey, from, to })),
      ),
    uncovered(featureKey, spans, through) {
      const sources = new Map(contracts.map((contract) => [contract.id, sourcesOf(contract)]));
      return uncoveredUsage(runtime, reader, { customerKey, featureKey }, sources, spans, through);
    },
  };
  const ledgersSince = async (since: Instant): Promise<Ledger[]> => {
    const all = [...contracts, ...(await contractsSince(reader, customerKey, since))];
    return reader.find(chargeLedgers, {
      subscriptionId: unique(all.map(({ id }) => id)),
      cycleEnd: { gt: since },
    });
  };
  return duesOf(contracts, billed, { ...reckoning, meters, ledgersSince });
}
