import { getOrCreate, unique } from '../../../../platform/collections.js';
import { mergeAddon } from '../../../../platform/pricing/merge-addon.js';
import { type RateCard, withSeats } from '../../../../platform/pricing/rate-cards.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  type AddonPurchase,
  type Contract,
  hasLength,
  holds,
  type QuantityStep,
  type Span,
} from './contract.js';
import { type DatedPhase, datedPhases } from './periods.js';
import { seatsAt } from './seats.js';

/** A rate card with its seats and add-ons worked in, for as long as none of them changes. */
export interface Item extends Span {
  id: string;
  phase: DatedPhase;
  card: RateCard;
  /** That of the plan's or an edit's card. Null where only add-ons give the item. */
  revision: number | null;
  addonQuantity: number;
  /** Null unless it is per seat. */
  seats: number | null;
  /** The card without its add-ons. */
  ownCard: RateCard | null;
}

/** A contract never changes, and a run asks for its items many times. */
const laidOut = new WeakMap<Contract, readonly Item[]>();

/** Past, present and future, as if the subscription never ended: by phase, then key, then time. */
export function itemsOf(contract: Contract): readonly Item[] {
  return getOrCreate(laidOut, contract, () => layOut(contract));
}

function layOut(contract: Contract): Item[] {
  const addonKeys = contract.addons.flatMap(({ addon }) => addon.rateCards.map(({ key }) => key));
  return datedPhases(contract).flatMap((phase) =>
    unique([...phase.items.map(({ card }) => card.key), ...addonKeys]).flatMap((key) =>
      itemsOfKey(contract, phase, key),
    ),
  );
}

export function quantityAt({ timeline }: AddonPurchase, at: Instant): number {
  return timeline.findLast(({ from }) => from <= at)?.quantity ?? 0;
}

/** Without the quantities of seats and add-ons that begin after `at`. */
export function withoutScheduled(contract: Contract, at: Instant): Contract {
  const hasBegun = ({ from }: QuantityStep): boolean => from <= at;
  return {
    ...contract,
    seats: contract.seats?.filter(hasBegun),
    addons: contract.addons.map((purchase) => ({
      ...purchase,
      timeline: purchase.timeline.filter(hasBegun),
    })),
  };
}

function itemsOfKey(contract: Contract, phase: DatedPhase, key: string): Item[] {
  const versions = phase.items
    .filter(({ card }) => card.key === key)
    .map(({ revision, card, from, to }) => ({
      revision,
      card,
      from: from ?? phase.from,
      to: to ?? phase.to,
    }));
  const extras = contract.addons.flatMap((purchase) =>
    purchase.addon.rateCards.filter((card) => card.key === key).map((card) => ({ purchase, card })),
  );
  const isPerSeat = versions.some(({ card }) => card.perSeat);
  const cuts = unique([
    phase.to,
    ...(isPerSeat ? (contract.seats ?? []).map(({ from }) => from) : []),
    ...versions.flatMap(({ from, to }) => [from, to]),
    ...extras.flatMap(({ purchase }) => purchase.timeline.map(({ from }) => from)),
  ]).sort((left, right) => left - right);

  return cuts.flatMap((cut, index): Item[] => {
    const span = { from: Math.max(cut, phase.from), to: Math.min(cuts[index + 1] ?? cut, phase.to) };
    if (!hasLength(span)) return [];
    const version = versions.find((candidate) => holds(candidate, span.from));
    const seats = seatsAt(contract, span.from);
    const ownCard = version ? withSeats(version.card, seats) : null;
    let cards = ownCard ? [ownCard] : [];
    let addonQuantity = 0;
    for (const { purchase, card } of extras) {
      const quantity = quantityAt(purchase, span.from);
      cards = mergeAddon(
        cards,
        { key: purchase.addon.key, rateCards: [card] },
        quantity,
        contract.billingCadence,
      );
      addonQuantity += quantity;
    }
    const id = [contract.id, phase.key, key, index].join(':');
    return cards.map((card) => ({
      from: span.from,
      to: span.to,
      id,
      phase,
      card,
      addonQuantity,
      seats: ownCard?.perSeat ? seats : null,
      ownCard,
      revision: version?.revision ?? null,
    }));
  });
}
