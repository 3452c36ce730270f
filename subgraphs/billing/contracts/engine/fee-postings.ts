import { unique } from '../../../../platform/collections.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import { subunitDigits } from '../../../../platform/money/money.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { detailsOf, flatDetails, type LineDetail, netOf } from '../../invoicing/lines.js';
import { arrearsDate, type Charge, isInAdvance } from './charges.js';
import { type Contract, endOf, FOREVER } from './contract.js';
import { type Fee, firstDifference, rateFee, stepsOf, stepsPrepaid } from './fees.js';
import { differencesOf, type Entry, type Posting } from './ledger.js';
import { billingPeriodAt } from './periods.js';
import { removedFrom, seatsAdded, seatsRemoved, sharedOut } from './seat-lines.js';

/** With no fee, a change has taken away all of what was billed. `first` is its period's first piece, in any subscription. */
export function feePostings(
  contract: Contract,
  fee: Fee | undefined,
  first: Fee | undefined,
  entries: readonly Entry[],
  at: Instant,
): Posting[] {
  const charge = fee?.charge;
  const steps = stepsOf(charge?.parts ?? []);
  const latest = entries.at(-1);
  const isInArrears = charge !== undefined && !isInAdvance(charge.item.price);
  const paid = latest?.steps ?? (fee && !isInArrears ? stepsPrepaid(fee) : []);
  const wasPaid = latest !== undefined || paid.length > 0;
  const changedAt = wasPaid ? firstDifference(paid, steps) : null;
  const since = changedAt ?? fee?.from ?? latest?.period.from ?? at;
  const dueAt = isInArrears ? arrearsDate(charge) : advanceDate(contract, since);
  if (dueAt > at) return [];

  const owed = fee ? detailsOf(rateFee(fee, contract.currency)) : [];
  const to = Math.max(charge?.to ?? since, latest?.steps.at(-1)?.to ?? latest?.period.to ?? since);
  const units = charge ? unitsOf(charge, since, wasPaid) : (latest?.quantity ?? 1);
  const removed = seatsRemoved(entries, steps);
  const bySeats = (credit: Decimal): Map<Entry, Decimal> => sharedOut(credit, removed, contract.currency);
  return differencesOf(owed, entries, bySeats).map((difference) => {
    const isCredit = netOf(difference).isNegative();
    const seats = isCredit ? removedFrom(removed, difference.creditedInvoiceId) : seatsAdded(paid, steps);
    const from = Math.max(since, seats?.from ?? since);
    const quantity = String(seats?.count ?? units);
    const isProrated =
      charge && charge.cycle.to !== FOREVER && to - from < charge.cycle.to - charge.cycle.from;
    return {
      ...difference,
      steps,
      quantity,
      period: { from, to: isCredit ? to : (charge?.to ?? to) },
      contract,
      beginsAt: from,
      ...(isInArrears ? { opened: first?.charge } : { prepaidFee: fee?.fee }),
      card: fee?.card,
      note: isCredit ? 'Unused time' : (seats?.note ?? (isProrated ? 'Part of the period' : undefined)),
      shown: perUnit(
        seats ? inTermsOf(owed, difference.details) : difference.details,
        quantity,
        contract.currency,
      ),
    };
  });
}

/** The start of the billing period. */
function advanceDate(contract: Contract, from: Instant): Instant {
  return from >= endOf(contract) ? endOf(contract) : billingPeriodAt(contract, from).from;
}

/** How many of an add-on a line from `from` on adds or takes away. Anything else is one thing. */
function unitsOf({ item, parts }: Charge, from: Instant, wasBilled: boolean): number {
  if (item.ownCard) return 1;
  const [after = 0, ...others] = unique(
    parts.filter(({ to }) => to > from).map((part) => part.addonQuantity),
  );
  const before = wasBilled ? (parts.findLast((part) => part.from < from)?.addonQuantity ?? 0) : 0;
  return others.length > 0 ? 1 : Math.abs(after - before) || 1;
}

/** A credit against several invoices is entered as lump sums, which would clutter each later line of its fee. */
function inTermsOf(owed: readonly LineDetail[], details: LineDetail[]): LineDetail[] {
  const [fee] = owed;
  const isPlain = details.every(({ name }) => owed.some((each) => each.name === name));
  return !fee || isPlain ? details : flatDetails(fee.name, netOf({ details }));
}

function perUnit(details: LineDetail[], quantity: DecimalText, currency: string): LineDetail[] {
  if (quantity === '1') return details;
  return details.map((detail) =>
    detail.kind === 'CHARGE'
      ? { ...detail, quantity, unitAmount: unitAmountOf(detail.amount, quantity, currency) }
      : detail,
  );
}

/** With enough digits that multiplying it gives the amount again: 6.667 for a third of 20.00. */
function unitAmountOf(amount: DecimalText, quantity: DecimalText, currency: string): DecimalText {
  const digits = subunitDigits(currency) + quantity.length;
  return new Decimal(amount).dividedBy(quantity).toDecimalPlaces(digits).toFixed();
}
