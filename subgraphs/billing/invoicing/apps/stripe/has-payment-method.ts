import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { withStripe } from './client.js';
import { findStripeCustomer, paymentMethodOf } from './customers.js';

/** Whether Stripe would have something to charge. It makes no customer there. */
export async function hasPaymentMethod(runtime: Runtime, customerKey: string): Promise<boolean> {
  const linked = await findStripeCustomer(runtime, customerKey);
  if (!linked) return false;
  return withStripe(runtime, async (stripe) => {
    if ((await paymentMethodOf(stripe, linked)) !== undefined) return true;
    const customer = await stripe.customers.retrieve(linked.stripeCustomerId);
    return !customer.deleted && Boolean(customer.default_source);
  });
}
