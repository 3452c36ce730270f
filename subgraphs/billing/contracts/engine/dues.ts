import { compare, groupBy } from '../../../../platform/collections.js';
import { type RateCard, usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { PricedLine } from '../../invoicing/lines.js';
import { accrualsOf } from './accruals.js';
import { type Charge, chargesIn } from './charges.js';
import { asPeriod, cardsOf, type Contract, endOf } from './contract.js';
import { type Booking, couponDetails, type LedgersSince, withCoupons } from './coupon-postings.js';
import { withRemainders } from './coupon-remainder.js';
import { feePostings } from './fee-postings.js';
import { type Fee, feesIn } from './fees.js';
import type { Entry, Ledger, Posting } from './ledger.js';
import { billingPeriodAt } from './periods.js';
import { type UsageOccasion, usagePostings } from './usage-postings.js';

/*
 * The dues engine says what a customer's subscriptions owe. It never adds up changes. It prices each charge (one item,
 * for one period) from the contract as it now stands, and bills that less what the charge's ledger holds.
 * Proration, credits, progressive billing and late usage all follow, and a second run bills nothing.
 *
 * A fee of 30 a month, in advance, from 1 April:
 *
 *   1 April    the charge comes to 30, and its ledger is empty       a line of 30
 *   11 April   canceled, so it comes to 10, and its ledger holds 30  a credit of 20, against that invoice
 *   1 May      it comes to 10, and its ledger holds 30 - 20          nothing
 *
 * `items.ts` lays a contract's cards out in time, and `charges.ts` cuts them into periods. `fees.ts` prices
 * the flat ones. Usage belongs to the period and not to the item, so `accruals.ts` first joins the charges that
 * changes have cut apart, across subscriptions, and `usage.ts` prices each accrual. `ledger.ts` takes the difference,
 * and `coupon-postings.ts` discounts it.
 */

/** The occasion on which dues are worked out. */
export interface Reckoning extends UsageOccasion {
  /** Charges whose cycle ended by then are taken as settled. */
  since: Instant;
  /** Only the ledgers with these ids. */
  only?: ReadonlySet<string>;
  /** For the rest of a coupon's period, if the ledgers that are passed are not all. */
  ledgersSince?: LedgersSince;
}

export interface Dues {
  lines: PricedLine[];
  /** The ledgers that the lines change, as they are with them. */
  ledgers: Ledger[];
}

/**
 * What one customer owes at `reckoning.at`, beyond what the ledgers say was billed. The contracts must
 * include all those that share a period with one of them, as `Contract.shares` tells.
 */
export async function duesOf(
  contracts: readonly Contract[],
  billed: readonly Ledger[],
  reckoning: Reckoning,
): Promise<Dues> {
  const { at, since, only } = reckoning;
  const started = contracts
    .filter(({ startsAt }) => startsAt <= at)
    .sort(
      (left, right) =>
        left.startsAt - right.startsAt || endOf(left) - endOf(right) || compare(left.id, right.id),
    );
  const ledgers = new Map<string, Ledger>();
  const fees = new Map<string, Fee>();
  const metered: Charge[] = [];
  for (const contract of started) {
    const open = (id: string, cycleEnd: Instant, { name }: RateCard): unknown =>
      ledgers.set(id, { id, subscriptionId: contract.id, cycleEnd, name, entries: [] });
    const window = {
      from: since,
      to: at < endOf(contract) ? billingPeriodAt(contract, at).to : endOf(contract) + 1,
    };
    const charges = chargesIn(contract, window);
    for (const { id, cycle, item } of charges) open(id, cycle.to, item.card);
    for (const fee of feesIn(contract, window, charges).fees) {
      fees.set(fee.chargeId, fee);
      open(fee.chargeId, fee.cycleEnd, fee.card);
    }
    metered.push(...charges.filter(({ id }) => !fees.has(id)));
    for (const ledger of billed)
      if (ledger.subscriptionId === contract.id && ledger.cycleEnd > since) ledgers.set(ledger.id, ledger);
  }
  const accruals = new Map(accrualsOf(started, metered).map((accrual) => [accrual.id, accrual]));
  const periods = groupBy([...accruals.values()], ({ periodId }) => periodId);
  const pieces = groupBy([...fees.values()], ({ fee }) => fee);
  const byId = new Map(started.map((contract) => [contract.id, contract]));

  const bookings: Booking[] = [];
  for (const ledger of ledgers.values()) {
    const { id, entries, subscriptionId } = ledger;
    const [accrual, fee, contract] = [accruals.get(id), fees.get(id), byId.get(subscriptionId)];
    if (!contract || only?.has(id) === false || entries.some(({ isOpen }) => isOpen)) continue;
    const postings = accrual
      ? await usagePostings(accrual, periods.get(accrual.periodId) ?? [], entries, reckoning)
      : feePostings(contract, fee, fee && pieces.get(fee.fee)?.[0], entries, at);
    if (postings.length > 0) bookings.push({ ledger, postings });
  }

  const ledgersSince: LedgersSince = async (from) => {
    const all = [...((await reckoning.ledgersSince?.(from)) ?? []), ...billed];
    return [...new Map(all.map((ledger) => [ledger.id, ledger])).values()];
  };
  const discounted = await withRemainders(await withCoupons(bookings, ledgersSince), ledgersSince, reckoning);
  return {
    lines: discounted.flatMap(({ ledger, postings }) => postings.map((each) => lineOf(ledger, each, at))),
    ledgers: discounted.map(({ ledger, postings }) => ({
      ...ledger,
      entries: [...ledger.entries, ...postings.map(entryOf)],
    })),
  };
}

/** The `since` from which a subscription's dues can still change by themselves, once billed through an instant. */
export function unsettledSince(contract: Contract, billedThrough: Instant): Instant {
  const running = billingPeriodAt(contract, billedThrough - 1);
  // A grant can pay off overage that an earlier billing period of its usage period has billed.
  const usagePeriods = cardsOf(contract)
    .filter(({ billsOverageOnly }) => billsOverageOnly)
    .map((card) => periodAt(contract.anchor, usagePeriodOf(card, contract.billingCadence), running.from));
  return Math.min(running.from, ...usagePeriods.map(({ from }) => from));
}

function entryOf({
  details,
  coupon,
  creditedInvoiceId,
  period,
  quantity,
  steps = [],
  isPartial = false,
  isOpen = false,
}: Posting): Entry {
  return {
    invoiceId: null,
    period,
    quantity,
    details,
    ...(coupon && { coupon }),
    creditedInvoiceId,
    steps,
    isPartial,
    isOpen,
    isDiscarded: false,
  };
}

function lineOf(ledger: Ledger, posting: Posting, at: Instant): PricedLine {
  const { creditedInvoiceId, card } = posting;
  return {
    source: ledger.id,
    subscriptionId: posting.contract.id,
    name: card?.name ?? ledger.name,
    description: posting.note ?? card?.description ?? null,
    featureKey: card?.featureKey ?? null,
    period: asPeriod(posting.period),
    quantity: posting.quantity,
    invoiceAt: at,
    details: [...(posting.shown ?? posting.details), ...couponDetails(posting.coupon)],
    tax: card?.taxConfig ?? null,
    awaitsUsage: posting.isOpen ?? false,
    ...(creditedInvoiceId !== null && { credits: { invoiceId: creditedInvoiceId, source: ledger.id } }),
  };
}
