import type { Settings } from '../../platform/config/settings.js';
import type { JsonObject } from '../../platform/json.js';
import { type Seller, SellerRefusal } from '../../platform/runtime/sellers.js';
import { type ApiClient, ApiError } from './client.js';

/** What a provider's folder is given to sell with. */
export interface Counter {
  /** Throws a refusal if there is no API key. */
  api(): ApiClient;
  /** Stores payloads as fetched deliveries. */
  keep(payloads: readonly JsonObject[]): Promise<void>;
  /** The metadata field by which the mirror finds an object's customer. */
  customerKeyName: string;
  settings: Settings;
}

export type Selling = (counter: Counter) => Seller;

export interface Goal<State> {
  read(): Promise<State>;
  isReached(state: State): boolean;
  /** Sent at most once. Gives the state after it. */
  write(state: State): Promise<State>;
  keep(state: State): Promise<void>;
}

/**
 * Changes an object only if it needs it. A write that fails may have happened all the same, so the object is
 * read again rather than written again. Whatever was seen last is kept, also after a refusal.
 */
export async function bringAbout<State>(goal: Goal<State>): Promise<void> {
  let state = await goal.read();
  try {
    if (!goal.isReached(state)) state = await goal.write(state);
  } catch (error) {
    if (!(error instanceof ApiError) || error.status === 429) throw error;
    state = await goal.read().catch(() => Promise.reject(error));
    if (!goal.isReached(state)) throw error;
  } finally {
    await goal.keep(state);
  }
}

export const refusals = {
  coupon: (): Error => new SellerRefusal('INVALID', 'This code is not valid.', 'couponCode'),
  quantity: (): Error => new SellerRefusal('INVALID', 'This is not sold by quantity.', 'quantity'),
  ended: (): Error => new SellerRefusal('CONFLICT', 'The subscription has ended.'),
  changedMeanwhile: (): Error =>
    new SellerRefusal('CONFLICT', 'The subscription has just been changed elsewhere. Look at it again.'),
  laterChange: (provider: string): Error =>
    new SellerRefusal(
      'NOT_SUPPORTED',
      `A subscription at ${provider} can be changed now, but not from the next billing cycle.`,
      'timing',
    ),
};
