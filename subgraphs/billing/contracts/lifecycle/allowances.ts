import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { allowanceOf, type AllowanceState } from '../../entitlements/coverage.js';
import { isUsedUp } from '../../entitlements/engine/replay.js';
import { type Contract, holds } from '../engine/contract.js';
import { itemsOf } from '../engine/items.js';
import type { AllowanceUse } from '../engine/kept.js';
import { phaseAt } from '../engine/periods.js';
import { isMerchant } from './access.js';
import type { Scene } from './action.js';

/** How much is spent of each allowance that the subscription's fees have bought, where that limits a credit. */
export async function allowanceUses(scene: Scene, contract: Contract): Promise<AllowanceUse[]> {
  return (await allowancesOf(scene, contract)).map(({ interval, left, spent }) => ({
    interval,
    spent: spent.isZero() ? ZERO : spent.dividedBy(spent.plus(left)),
  }));
}

/** The same for the part of each allowance that `after` no longer has. That part is the last to be spent. */
export async function removedAllowanceUses(
  scene: Scene,
  before: Contract,
  after: Contract,
): Promise<AllowanceUse[]> {
  const kept = allowanceItems(after, scene.now);
  return (await allowancesOf(scene, before)).flatMap(({ featureKey, amount, interval, left, spent }) => {
    const removed = amount.minus(kept.find((item) => item.featureKey === featureKey)?.amount ?? 0);
    const used = Decimal.min(spent, removed.minus(left));
    return used.gt(0) ? [{ interval, spent: used.dividedBy(used.plus(left)) }] : [];
  });
}

interface AllowanceItem {
  featureKey: string;
  amount: Decimal;
  interval: Duration;
}

/** A plan may ask for the limit. Customers who serve themselves always have it, on what can be used up. */
async function allowancesOf(
  { runtime, reader, caller, catalog, now }: Scene,
  contract: Contract,
): Promise<(AllowanceItem & AllowanceState)[]> {
  const { id, customerKey, anchor, proRatingConfig } = contract;
  const limitsCredit = ({ featureKey }: AllowanceItem): boolean =>
    proRatingConfig.creditMode === 'TIME_OR_QUOTA' ||
    (!isMerchant(caller) && isUsedUp(catalog.meterOf(featureKey)?.aggregation ?? 'SUM'));
  const found: (AllowanceItem & AllowanceState)[] = [];
  for (const item of allowanceItems(contract, now).filter(limitsCredit)) {
    const since = Math.max(phaseAt(contract, now).from, periodAt(anchor, item.interval, now).from);
    const state = await allowanceOf(runtime, reader, { customerKey, featureKey: item.featureKey }, id, since);
    if (state) found.push({ ...item, ...state });
  }
  return found;
}

function allowanceItems(contract: Contract, now: Instant): AllowanceItem[] {
  return itemsOf(contract)
    .filter((item) => holds(item, now))
    .flatMap(({ card }) => {
      const { featureKey, entitlementTemplate: template } = card;
      const amount = new Decimal((template?.type === 'METERED' && template.issueAfterReset) || 0);
      const interval = usagePeriodOf(card, contract.billingCadence);
      return featureKey !== null && amount.gt(0) ? [{ featureKey, amount, interval }] : [];
    });
}
