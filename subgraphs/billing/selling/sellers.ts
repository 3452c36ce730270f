import { setTimeout as sleep } from 'node:timers/promises';
import { hasScope } from '../../../platform/access/caller.js';
import { type Rejection, rejection } from '../../../platform/errors.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { CallFailure, type Seller, sellerAt, SellerRefusal } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { SECOND } from '../../../platform/time/duration.js';
import { applierCheckpoint } from '../../../platform/work/applier.js';
import { exclusively } from '../customers/exclusive.js';
import { spendVisit } from './access.js';

const MIRROR_PATIENCE_MS = 10 * SECOND;

export function requireSeller(runtime: Runtime, provider: ProviderName): Seller {
  const seller = sellerAt(runtime, provider);
  if (!seller)
    throw new SellerRefusal('NOT_SUPPORTED', `Nothing can be bought or managed at ${provider} from here.`);
  return seller;
}

/** Waits until billing has applied what a seller has stored, so that what is read next is current. */
export async function untilMirrored(runtime: Runtime): Promise<void> {
  const head = await runtime.inbox.head();
  const checkpoint = applierCheckpoint(runtime, 'billing');
  const deadline = Date.now() + MIRROR_PATIENCE_MS;
  for (let pause = 1; (await checkpoint.position()) < head; pause = Math.min(2 * pause, 50)) {
    if (Date.now() > deadline) throw new CallFailure("The provider's reply is stored, and not applied yet.");
    await sleep(pause);
  }
  await runtime.feed.catchUp();
}

/** Runs a mutation's dealings with providers, one at a time for each customer, and makes `userErrors` of their failures. */
export async function visitSellers<Result>(
  context: Context,
  customerKey: string,
  work: () => Promise<Result>,
): Promise<Result> {
  spendVisit(context, customerKey);
  try {
    return await exclusively(context.runtime, customerKey, 'selling', work);
  } catch (error) {
    if (error instanceof SellerRefusal)
      throw rejection(error.code, error.about ? ['input', error.about] : null, error.message);
    if (!(error instanceof CallFailure)) throw error;
    const { message: reason, explanation } = error;
    context.runtime.logger.warn({ customerKey, reason, explanation }, 'A call to a provider failed.');
    throw inBuyersWords(error, hasScope(context.caller, 'billing:write'));
  }
}

function inBuyersWords({ status, message, explanation }: CallFailure, isForMerchant: boolean): Rejection {
  const refuse = (code: string, words: string): Rejection =>
    rejection(code, null, isForMerchant ? `${words} (${explanation ?? message})` : words);
  if (status === null || status >= 500 || [408, 409, 429].includes(status))
    return refuse('UNAVAILABLE', 'The payment provider did not answer. It is safe to try again in a moment.');
  if (status < 400 || status === 401 || status === 403)
    return refuse('NOT_CONFIGURED', 'Payments are not set up correctly. Please contact support.');
  if (status === 402)
    return refuse(
      'PROVIDER_REFUSED',
      'The payment did not go through. Check the payment method, and try again.',
    );
  return refuse('PROVIDER_REFUSED', 'The payment provider declined this request. Please contact support.');
}
