import type { CatalogAddon } from '../../../../platform/pricing/plans.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Contract, endOf, FOREVER, holds } from './contract.js';
import { keepingCoupon } from './coupons.js';
import { handingOver } from './handover.js';
import { itemsOf, quantityAt } from './items.js';
import { type AllowanceUse, keepingAll, keepingSpent, keepingSpentPart } from './kept.js';
import { isFree, phaseAt, trialEndOf } from './periods.js';
import { keepingSeats, seatsAt, withQuantity, withQuantityUpTo } from './seats.js';
import { isCutShort, keepingAddons, succeeding } from './succession.js';
import { committedFrom, isCheaper } from './term.js';

// What each move does to the contracts. Whoever calls has checked that it is allowed, and has read the facts.

export interface Leaving {
  now: Instant;
  at: Instant;
  /** Those that limit the credit of an immediate end. */
  allowances: readonly AllowanceUse[];
  /** The profile's `BILL_FULL_PERIOD`. */
  billsFullPeriod: boolean;
}

export function canceled(contract: Contract, { now, at, allowances, billsFullPeriod }: Leaving): Contract {
  const ended = { ...contract, endsAt: at, canceledAt: now, nextId: null };
  if (at > now) return ended;
  return billsFullPeriod ? keepingAll(contract, ended, at) : keepingSpent(contract, ended, at, allowances);
}

/**
 * Gives the contract as it ends, and its successor, which starts at `leaving.at`. That keeps the seats unless
 * a `quantity` is given, and the coupon unless it was opened with one.
 */
export function changed(
  contract: Contract,
  opened: Contract,
  leaving: Leaving,
  keepsAddons: boolean,
  quantity?: number | null,
): [Contract, Contract] {
  const { at } = leaving;
  const extended = keepsAddons ? keepingAddons(contract, opened) : opened;
  const seated = quantity == null ? keepingSeats(contract, extended) : withQuantity(extended, quantity, at);
  const next = opened.coupons ? seated : keepingCoupon(contract, seated);
  const endedAs = (billsFullPeriod: boolean): Contract => ({
    ...canceled(contract, { ...leaving, billsFullPeriod }),
    nextId: next.id,
    ...(billsFullPeriod && { keepsPeriod: true }),
  });
  // A dearer plan with a shorter term would be a way out of the term, by canceling it next.
  const isBound = (): boolean =>
    isCheaper(next, contract, at) ||
    (next.isOwnChoice && committedFrom(succeeding(endedAs(false), next), at).lt(committedFrom(contract, at)));
  const ended = endedAs(leaving.billsFullPeriod && at === leaving.now && isBound());
  const [left, taken] = handingOver(contract, [ended, next], leaving.allowances);
  return [left, { ...succeeding(left, taken), previousId: contract.id }];
}

/** A customer who comes back by itself to a period that it cut short goes on with that period. */
export function returned(last: Contract, opened: Contract): Contract {
  const anchor = opened.isOwnChoice && isCutShort(last, opened.startsAt) ? last.anchor : opened.anchor;
  return succeeding(last, { ...opened, anchor });
}

/** The new quantity replaces any that is scheduled after it. */
export function withAddon(contract: Contract, addon: CatalogAddon, quantity: number, at: Instant): Contract {
  const bought = contract.addons.find((purchase) => purchase.addon.key === addon.key);
  const timeline = bought?.timeline.filter(({ from }) => from < at) ?? [];
  if (quantity !== (timeline.at(-1)?.quantity ?? 0)) timeline.push({ from: at, quantity });
  const purchase = { addon, timeline };
  const addons = bought
    ? contract.addons.map((other) => (other === bought ? purchase : other))
    : [...contract.addons, purchase];
  return { ...contract, addons: addons.filter((kept) => kept.timeline.length > 0) };
}

/** `after` has fewer of an add-on from `now` on. What was spent of their allowance stays owed. */
export function withSpentAddonKept(
  before: Contract,
  after: Contract,
  addonKey: string,
  now: Instant,
  allowances: readonly AllowanceUse[],
): Contract {
  const left = after.addons.find(({ addon }) => addon.key === addonKey);
  const most = left ? quantityAt(left, now) : 0;
  const without = (contract: Contract): Contract => ({
    ...contract,
    addons: contract.addons.map((purchase) => {
      if (purchase.addon.key !== addonKey) return purchase;
      const timeline = purchase.timeline.map((step) => ({
        ...step,
        quantity: Math.min(step.quantity, most),
      }));
      return { ...purchase, timeline };
    }),
  });
  return keepingSpentPart(before, after, without, now, allowances);
}

/** `after` has fewer seats from `now` on. What was spent of their allowance stays owed. */
export function withSpentSeatsKept(
  before: Contract,
  after: Contract,
  now: Instant,
  allowances: readonly AllowanceUse[],
): Contract {
  const most = seatsAt(after, now);
  return keepingSpentPart(before, after, (each) => withQuantityUpTo(each, most), now, allowances);
}

/**
 * Where a customer who serves itself starts in a plan. It has each opening phase once, and none while it pays
 * for the subscription that it leaves. `earlier` are its subscriptions to that plan.
 */
export function startingPhaseFor(
  opened: Contract,
  earlier: readonly Contract[],
  leaves: Contract | null,
): string {
  const keys = opened.phases.map(({ key }) => key);
  const last = keys.length - 1;
  const at = opened.startsAt;
  const pays = (contract: Contract): boolean =>
    itemsOf(contract).some(
      (item) => holds(item, Math.max(contract.startsAt, at - 1)) && !isFree(item.card),
    ) && (trialEndOf(contract) ?? -Infinity) < at;
  const trialEnd = trialEndOf(opened);
  const afterHad = earlier.map((contract) => {
    const reached = phaseAt(contract, Math.max(contract.startsAt, Math.min(at, endOf(contract)) - 1));
    const index = reached.to === FOREVER ? -1 : keys.indexOf(reached.key);
    return Math.max(
      index < 0 ? last : index + 1,
      trialEnd === null ? 0 : keys.indexOf(phaseAt(opened, trialEnd).key),
    );
  });
  return keys[leaves && pays(leaves) ? last : Math.min(last, Math.max(0, ...afterHad))] ?? '';
}
