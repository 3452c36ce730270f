import { Decimal, type DecimalText, sum, ZERO } from '../../money/decimal.js';
import { roundToSubunit } from '../../money/money.js';
import type { Discounts, Price } from '../prices.js';
import { dynamicCharges } from './dynamic.js';
import { flatCharges } from './flat.js';
import { graduatedCharges } from './graduated.js';
import type { Charge, DetailedLine, DiscountReason, PeriodPart, RatedPeriod } from './lines.js';
import { packageCharges } from './package.js';
import { unitCharges } from './unit.js';
import { volumeCharges } from './volume.js';

const ONE = new Decimal(1);

export interface RatingInput {
  currency: string;
  price: Price;
  discounts?: Discounts | null;
  /** The whole period's usage. Less than 0 counts as 0. A flat price ignores it. */
  quantity: Decimal | DecimalText;
  /** For a period that is not over, whose minimum is not due yet. */
  skipMinimum?: boolean;
  /** For a price that had only part of the period. Its minimum and maximum count by its share. */
  part?: PeriodPart;
  /** In place of its share of the price's maximum. */
  maximum?: Decimal;
}

/** Prices one period. Each line is rounded once to the currency's subunit, ties away from zero. */
export function ratePeriod(input: RatingInput): RatedPeriod {
  const { currency, price, discounts, quantity, skipMinimum, part } = input;
  const round = (amount: Decimal | DecimalText): Decimal => roundToSubunit(new Decimal(amount), currency);
  const isFlat = price.type === 'FLAT';

  // 1. Free units come off first, so tiers and packages see only the rest.
  const used = isFlat ? new Decimal(1) : Decimal.max(quantity, ZERO);
  const free = isFlat ? ZERO : Decimal.min(used, discounts?.usage ?? ZERO);
  const billed = used.minus(free);

  // 2. The price model.
  const whole = { share: ONE, shareBefore: ZERO, ranges: [{ above: ZERO, upTo: billed }], isLevel: false };
  const charges = part?.isLevel
    ? chargesOf(price, billed, whole).map((charge) => ({ ...charge, share: part.share }))
    : chargesOf(price, billed, part ?? whole);
  let lines = charges.map((charge) =>
    lineOf(charge, round(charge.quantity.times(charge.unitAmount).times(charge.share ?? ONE))),
  );

  // 3. The percentage discount, line by line.
  const share = new Decimal(discounts?.percentage ?? 0).dividedBy(100);
  lines = lines.map((line) => discounted(line, 'PERCENTAGE', round(share.times(line.amount))));

  // 4. The maximum, and 5. the minimum, which no discount touches.
  const scaled = (amount: DecimalText): Decimal => round((part?.share ?? ONE).times(amount));
  if (!isFlat && price.maximumAmount !== null)
    lines = capped(lines, input.maximum ?? scaled(price.maximumAmount));
  const spent = sum(lines.map((line) => line.total));
  const minimum = isFlat || skipMinimum ? ZERO : scaled(price.minimumAmount ?? '0');
  const shortfall = Decimal.max(minimum.minus(spent), ZERO);

  const amount = sum(lines.map((line) => line.amount));
  return {
    lines: shortfall.isZero() ? lines : [...lines, minimumLine(shortfall)],
    freeQuantity: free.toFixed(),
    billedQuantity: billed.toFixed(),
    amount: amount.toFixed(),
    chargesTotal: shortfall.toFixed(),
    discountsTotal: amount.minus(spent).toFixed(),
    total: spent.plus(shortfall).toFixed(),
  };
}

function chargesOf(price: Price, quantity: Decimal, part: PeriodPart): Charge[] {
  switch (price.type) {
    case 'FLAT':
      return flatCharges(price);
    case 'UNIT':
      return unitCharges(price, quantity);
    case 'PACKAGE':
      return packageCharges(price, quantity);
    case 'DYNAMIC':
      return dynamicCharges(price, quantity);
    case 'TIERED':
      return price.mode === 'GRADUATED'
        ? graduatedCharges(price, part)
        : volumeCharges(price, quantity, part);
  }
}

function lineOf({ share = ONE, ...charge }: Charge, amount: Decimal): DetailedLine {
  const text = amount.toFixed();
  const unitAmount = share.equals(ONE)
    ? charge.unitAmount
    : share.times(charge.unitAmount).toSignificantDigits(10).toFixed();
  return {
    ...charge,
    unitAmount,
    quantity: charge.quantity.toFixed(),
    amount: text,
    discounts: [],
    total: text,
  };
}

function discounted(line: DetailedLine, reason: DiscountReason, amount: Decimal): DetailedLine {
  if (amount.lte(0)) return line;
  return {
    ...line,
    discounts: [...line.discounts, { reason, amount: amount.toFixed() }],
    total: new Decimal(line.total).minus(amount).toFixed(),
  };
}

/** Discounts whatever takes the running total over the maximum. */
function capped(lines: DetailedLine[], maximum: Decimal): DetailedLine[] {
  let room = maximum;
  return lines.map((line) => {
    const within = discounted(line, 'MAXIMUM', new Decimal(line.total).minus(room));
    room = room.minus(within.total);
    return within;
  });
}

function minimumLine(shortfall: Decimal): DetailedLine {
  const [quantity, unitAmount] = [new Decimal(1), shortfall.toFixed()];
  return lineOf({ key: 'minimum', kind: 'MINIMUM', name: 'Minimum spend', quantity, unitAmount }, shortfall);
}
