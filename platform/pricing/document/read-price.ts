import { isJsonObject } from '../../json.js';
import { Decimal, type DecimalText } from '../../money/decimal.js';
import { type Commitments, type Discounts, NO_DISCOUNTS, type Price, type PriceTier } from '../prices.js';
import type { Input } from './input.js';

const MAX_TIERS = 100;

const COMMITMENTS = ['minimumAmount', 'maximumAmount'] as const;
const PRICE_FIELDS = ['amount', 'mode', 'tiers', 'quantityPerPackage', 'multiplier', ...COMMITMENTS] as const;

const FIELDS_BY_TYPE: Record<Price['type'], readonly (typeof PRICE_FIELDS)[number][]> = {
  FLAT: ['amount'],
  UNIT: ['amount', ...COMMITMENTS],
  TIERED: ['mode', 'tiers', ...COMMITMENTS],
  PACKAGE: ['amount', 'quantityPerPackage', ...COMMITMENTS],
  DYNAMIC: ['multiplier', ...COMMITMENTS],
};

/** Null if not even its type can be read. */
export function readPrice(input: Input): Price | null {
  const fields = input.fields('type', 'paymentTerm', ...PRICE_FIELDS);
  const type = fields.type.oneOf('FLAT', 'UNIT', 'TIERED', 'PACKAGE', 'DYNAMIC');
  if (!fields.type.isReadable) return null;
  for (const name of PRICE_FIELDS) {
    if (!FIELDS_BY_TYPE[type].includes(name))
      fields[name].optional?.report(`A ${type.toLowerCase()} price takes no \`${name}\`.`);
  }
  const paymentTerm = fields.paymentTerm.optional?.oneOf('IN_ADVANCE', 'IN_ARREARS');
  if (type === 'FLAT')
    return { type, amount: fields.amount.amount(), paymentTerm: paymentTerm ?? 'IN_ADVANCE' };
  if (paymentTerm === 'IN_ADVANCE') fields.paymentTerm.report('Only a flat price can be paid in advance.');

  const commitments = readCommitments(fields);
  switch (type) {
    case 'UNIT':
      return { type, amount: fields.amount.amount(), ...commitments };
    case 'DYNAMIC':
      return { type, multiplier: fields.multiplier.optional?.amount() ?? '1', ...commitments };
    case 'PACKAGE': {
      const amount = fields.amount.amount();
      return { type, amount, quantityPerPackage: fields.quantityPerPackage.positiveAmount(), ...commitments };
    }
    case 'TIERED':
      return {
        type,
        mode: fields.mode.oneOf('GRADUATED', 'VOLUME'),
        tiers: readTiers(fields.tiers),
        ...commitments,
      };
  }
}

function readCommitments(fields: Record<keyof Commitments, Input>): Commitments {
  const minimumAmount = fields.minimumAmount.optional?.amount() ?? null;
  const maximumAmount = fields.maximumAmount.optional?.amount() ?? null;
  if (
    minimumAmount !== null &&
    maximumAmount !== null &&
    new Decimal(minimumAmount).greaterThan(maximumAmount)
  )
    fields.maximumAmount.report(`The maximum, ${maximumAmount}, is less than the minimum, ${minimumAmount}.`);
  return { minimumAmount, maximumAmount };
}

function readTiers(input: Input): PriceTier[] {
  const items = input.list(1, MAX_TIERS);
  const tiers = items.map(readTier);
  const bounds = tiers.map(({ upToAmount }) => upToAmount);
  input.reportRepeats(bounds, 'upToAmount');
  const openEnded = bounds.filter((bound) => bound === null).length;
  if (openEnded !== 1 && items.every((item) => item.at('upToAmount').isReadable))
    input.report(
      `Exactly one tier must have no \`upToAmount\`, to price all that is left. Here ${openEnded} do.`,
    );
  return tiers.sort((left, right) =>
    new Decimal(left.upToAmount ?? Infinity).comparedTo(right.upToAmount ?? Infinity),
  );
}

function readTier(input: Input): PriceTier {
  const { upToAmount, flatPrice, unitPrice } = input.fields('upToAmount', 'flatPrice', 'unitPrice');
  if ([flatPrice, unitPrice].every((price) => !price.isPresent && price.isReadable))
    input.report('A tier needs a `flatPrice`, a `unitPrice` or both.');
  return {
    upToAmount: upToAmount.optional?.amount() ?? null,
    flatPrice: readTypedAmount(flatPrice, 'FLAT'),
    unitPrice: readTypedAmount(unitPrice, 'UNIT'),
  };
}

/** `5` is short for `{ type: flat, amount: 5 }`. */
export function readTypedAmount(input: Input, expectedType: string): DecimalText | null {
  if (!isJsonObject(input.value)) return input.optional?.amount() ?? null;
  const { type, amount } = input.fields('type', 'amount');
  type.optional?.oneOf(expectedType);
  return amount.amount();
}

/** `usage: 100` is short for `usage: { quantity: 100 }`, and likewise `percentage`. */
export function readDiscounts(input: Input, price: Price | null): Discounts {
  if (!input.isPresent) return NO_DISCOUNTS;
  const fields = input.fields('percentage', 'usage');
  const share = unwrap(fields.percentage, 'percentage');
  const percentage = share?.amount() ?? null;
  if (new Decimal(percentage ?? 0).greaterThan(100)) share?.refuse('from 0 to 100', null);
  if (price?.type === 'FLAT') fields.usage.optional?.report('A flat price takes no usage discount.');
  return { percentage, usage: unwrap(fields.usage, 'quantity')?.positiveAmount() ?? null };
}

function unwrap<Name extends string>(input: Input, name: Name): Input | null {
  return isJsonObject(input.value) ? input.fields(name)[name] : input.optional;
}
