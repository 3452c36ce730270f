import type { PackDefinition } from '../packs.js';
import { DESCRIBED, readDescribed } from './described.js';
import type { Input } from './input.js';
import { readPayable } from './read-payable.js';
import { readSoldAs } from './read-sold-as.js';

export function readPack(input: Input): PackDefinition {
  const fields = input.fields(
    'key',
    ...DESCRIBED,
    'featureKey',
    'amount',
    'expiresAfter',
    'price',
    'currency',
    'soldAs',
  );
  const key = fields.key.key();
  const { amount: price, currency } = readPayable(fields.price, fields.currency);
  return {
    key,
    ...readDescribed(fields, key),
    featureKey: fields.featureKey.key(),
    amount: fields.amount.positiveQuantity(),
    expiresAfter: fields.expiresAfter.optional?.duration() ?? null,
    price,
    currency,
    soldAs: readSoldAs(fields.soldAs),
  };
}
