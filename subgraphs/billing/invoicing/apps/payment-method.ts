import type { Reader } from '../../../../platform/database/reader.js';
import { messageOf, rejection, RequestError } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { termsFor } from '../profiles/queries.js';
import { AppRefusal } from './app.js';
import { appOf } from './registry.js';

/** Called in a write, before a customer takes on a cost by itself. */
export type PaymentMethodCheck = (reader: Reader) => Promise<void>;

class MustAskApp extends Error {}

/**
 * Runs a write that may need a payment method. A write can't ask a provider, so one that does need it rolls
 * back, and runs again once the app has said yes. The others, such as a cancellation, never wait for the app.
 */
export async function withPaymentMethodCheck<Result>(
  runtime: Runtime,
  customerKey: string,
  write: (check: PaymentMethodCheck) => Promise<Result>,
): Promise<Result> {
  try {
    return await write(async (reader) => {
      if ((await termsFor(reader, customerKey)).workflow.requirePaymentMethod) throw new MustAskApp();
    });
  } catch (error) {
    if (!(error instanceof MustAskApp)) throw error;
  }
  if (!(await hasPaymentMethod(runtime, customerKey)))
    throw rejection('PAYMENT_METHOD_REQUIRED', null, 'This costs money. Add a payment method first.');
  return write(() => Promise.resolve());
}

export async function hasPaymentMethod(runtime: Runtime, customerKey: string): Promise<boolean> {
  const app = appOf(await termsFor(runtime.database.read, customerKey));
  try {
    return (await app.hasPaymentMethod?.(runtime, customerKey)) ?? false;
  } catch (error) {
    runtime.logger.warn(
      { customerKey, reason: messageOf(error) },
      'A payment method could not be looked up.',
    );
    if (error instanceof AppRefusal) return false;
    throw new RequestError('UNAVAILABLE', 'The payment method could not be checked. Try again shortly.');
  }
}
