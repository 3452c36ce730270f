import { Decimal, type DecimalText } from '../../money/decimal.js';
import type { CouponDefinition } from '../coupons.js';
import { DESCRIBED, readDescribed } from './described.js';
import type { Input } from './input.js';
import { readPayable } from './read-payable.js';

const CODE_SYNTAX = /^[A-Za-z0-9][\w-]{0,63}$/;
const MAX_PERIODS = 1200;
const MAX_PLANS = 200;
const MAX_REDEMPTIONS = 1_000_000_000;

export function readCoupon(input: Input): CouponDefinition {
  const fields = input.fields(
    'code',
    ...DESCRIBED,
    'percentOff',
    'amountOff',
    'currency',
    'duration',
    'periods',
    'planKeys',
    'maxRedemptions',
    'expiresAt',
  );
  const code = readCode(fields.code);
  if (fields.percentOff.isPresent && fields.amountOff.isPresent)
    fields.amountOff.report('A coupon takes `percentOff` or `amountOff`, not both.');
  if (!fields.percentOff.isPresent && !fields.amountOff.isPresent && fields.amountOff.isReadable)
    fields.percentOff.report('A coupon needs `percentOff` or `amountOff`.');
  const { amount: amountOff, currency } = readPayable(fields.amountOff, fields.currency);
  const duration = fields.duration.oneOf('ONCE', 'REPEATING', 'FOREVER');
  if (duration !== 'REPEATING' && fields.duration.isReadable)
    fields.periods.optional?.report('Only a repeating coupon takes `periods`.');
  return {
    code,
    ...readDescribed(fields, code),
    percentOff: fields.percentOff.optional && readPercentage(fields.percentOff),
    amountOff,
    currency,
    duration,
    periods: duration === 'REPEATING' ? fields.periods.integer(1, MAX_PERIODS) : null,
    // An empty list is refused, since it reads as no plan and would mean all.
    planKeys: fields.planKeys.optional?.list(1, MAX_PLANS).map((key) => key.key()) ?? [],
    maxRedemptions: fields.maxRedemptions.optional?.integer(1, MAX_REDEMPTIONS) ?? null,
    expiresAt: fields.expiresAt.optional?.instant() ?? null,
  };
}

/** Not a number, of which YAML would drop the leading zeros. */
function readCode(input: Input): string {
  if (typeof input.value === 'string' && CODE_SYNTAX.test(input.value)) return input.value;
  return input.refuse('text of 1 to 64 letters, digits, hyphens and underscores, such as "LAUNCH20"', '');
}

function readPercentage(input: Input): DecimalText {
  const percentage = input.positiveAmount();
  return new Decimal(percentage).gt(100) ? input.refuse('at most 100', '100') : percentage;
}
