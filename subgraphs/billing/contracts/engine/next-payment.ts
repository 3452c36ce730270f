import { type Decimal, sum } from '../../../../platform/money/decimal.js';
import { hasUsagePrice } from '../../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { netOf } from '../../invoicing/lines.js';
import type { Contract } from './contract.js';
import { duesOf, unsettledSince } from './dues.js';
import { itemsOf, withoutScheduled } from './items.js';
import { billingPeriodAt } from './periods.js';
import type { Meters } from './usage.js';

const NO_USAGE: Meters = {
  aggregationOf: () => null,
  measure: () => Promise.resolve([]),
  uncovered: () => Promise.resolve([]),
};

/** What a contract's fees come to at one of its boundaries. Null if usage may add to that. */
export async function feesDueAt(contract: Contract, at: Instant): Promise<Decimal | null> {
  const since = billingPeriodAt(contract, at - 1).from;
  if (itemsOf(contract).some(({ card, from, to }) => hasUsagePrice(card) && from < at && to > since))
    return null;
  const reckoning = { since: unsettledSince(contract, at), meters: NO_USAGE, awaitsUsage: false };
  const { ledgers } = await duesOf([withoutScheduled(contract, at - 1)], [], { ...reckoning, at: at - 1 });
  const { lines } = await duesOf([contract], ledgers, { ...reckoning, at });
  return sum(lines.map(netOf));
}
