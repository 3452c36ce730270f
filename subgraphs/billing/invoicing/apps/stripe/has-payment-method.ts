import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { withStripe } from './client.js';
import { findStripeCustomer, paymentMethodOf, retrieveCustomer } from './customers.js';

/** Whether Stripe would have something to charge. It makes no customer there. */
export async function hasPaymentMethod(runtime: Runtime, customerKey: string): Promise<boolean> {
  const linked = await findStripeCustomer(runtime, customerKey);
  if (!linked) return false;
  return withStripe(runtime, async (stripe) => {
    if ((await paymentMethodOf(stripe, linked)) !== undefined) return true;
    return Boolean((await retrieveCustomer(stripe, linked))?.default_source);
  });
}
