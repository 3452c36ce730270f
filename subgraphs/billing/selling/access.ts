import { LRUCache } from 'lru-cache';
import { type Caller, defaultCustomerKey } from '../../../platform/access/caller.js';
import { allowedOrigins } from '../../../platform/config/origins.js';
import { rejection } from '../../../platform/errors.js';
import type { InputReview } from '../../../platform/input-review.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { MINUTE } from '../../../platform/time/duration.js';
import { isMerchant, requireManager } from '../contracts/lifecycle/access.js';

export const returnSettings = { allowedOrigins };

const MAX_URL_LENGTH = 2000;
const VISITS_PER_MINUTE = 20;

/** Gives the key of the customer that the caller buys for. */
export function admitBuyer(caller: Caller, named: string | null | undefined): string {
  const customerKey = named ?? defaultCustomerKey(caller);
  if (customerKey === null)
    throw rejection('INVALID', ['input', 'customerKey'], 'A backend must name the customer.');
  requireManager(caller, customerKey);
  return customerKey;
}

/**
 * Gives the URL as it was parsed, so that a provider can't read another host out of it. Only a backend may send
 * a buyer off the merchant's own origins.
 */
export function reviewReturnUrl(
  { runtime, caller }: Context,
  review: InputReview,
  field: string,
  text: string,
): string {
  const url = URL.parse(text);
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    url.username ||
    url.password ||
    url.href.length > MAX_URL_LENGTH
  ) {
    const rule = `an http or https URL of at most ${MAX_URL_LENGTH} characters, with no user name`;
    review.check(false, field, `\`${field}\` must be ${rule}.`);
    return text;
  }
  const origins = runtime.settings.read(returnSettings).allowedOrigins;
  review.check(
    isMerchant(caller) || origins.includes('*') || origins.includes(url.origin),
    field,
    `\`${field}\` must be on one of the origins in ${allowedOrigins.variable}.`,
  );
  return url.href;
}

function recentVisits(): LRUCache<string, { count: number }> {
  return new LRUCache({ maxSize: 100_000, sizeCalculation: () => 1, ttl: MINUTE });
}

/** All customers share the merchant's rate limit at a provider, so no one of them may use it up. */
export function spendVisit({ runtime, caller }: Context, customerKey: string): void {
  if (isMerchant(caller)) return;
  const visits = runtime.use(recentVisits);
  const recent = visits.get(customerKey);
  if (!recent) visits.set(customerKey, { count: 1 });
  else if (++recent.count > VISITS_PER_MINUTE)
    throw rejection('RATE_LIMITED', null, 'That was tried too often. Wait a minute, and try again.');
}
