import { mirroredId, PROVIDER_NAMES } from '../../ids.js';
import { MAX_KEY_LENGTH } from '../../text.js';
import type { SoldAs } from '../plans.js';
import type { Input } from './input.js';

const MAX_SOLD_AS = 100;

export function readSoldAs(input: Input): SoldAs[] {
  const entries = (input.optional?.list(0, MAX_SOLD_AS) ?? []).map((item): SoldAs => {
    const { provider, externalId, checkout } = item.fields('provider', 'externalId', 'checkout');
    return {
      provider: provider.oneOf(...PROVIDER_NAMES),
      externalId: externalId.text(MAX_KEY_LENGTH).trim(),
      ...(checkout.optional?.boolean() && { checkout: true }),
    };
  });
  input.reportRepeats(
    entries.map(({ provider, externalId }) => mirroredId(provider, externalId)),
    'externalId',
  );
  return entries;
}
