import { messageOf } from '../../../../../platform/errors.js';
import { newId } from '../../../../../platform/ids.js';
import { CallFailure, SellerRefusal } from '../../../../../platform/runtime/sellers.js';
import { type AppPages, AppRefusal } from '../app.js';
import { isStripeConfigured, NOT_CONFIGURED, withStripe } from './client.js';
import {
  adoptMirroredCustomer,
  adoptStripeCustomer,
  findStripeCustomer,
  metadataFor,
  withStripeCustomer,
} from './customers.js';
import { stripeCustomers } from './tables.js';

export const stripePages: AppPages = {
  provider: 'STRIPE',
  accountOf: async (runtime, customerKey) =>
    (await findStripeCustomer(runtime, customerKey))?.stripeCustomerId ?? null,
  invoicesOthers: async ({ database }, customerKey, stripeCustomerId) =>
    (await database.read.findOne(stripeCustomers, {
      stripeCustomerId,
      customerKey: { not: customerKey },
    })) !== null,
  adoptAccount: adoptStripeCustomer,

  async collectPaymentMethod(runtime, customerKey, currency, { successUrl, cancelUrl }) {
    if (!isStripeConfigured(runtime))
      throw new SellerRefusal('NOT_CONFIGURED', `Payments are not set up yet: ${NOT_CONFIGURED}`);
    await adoptMirroredCustomer(runtime, customerKey);
    const params = {
      mode: 'setup',
      currency: currency.toLowerCase(),
      metadata: metadataFor(runtime, customerKey),
      success_url: successUrl,
      cancel_url: cancelUrl ?? undefined,
    } as const;
    try {
      const { id, url } = await withStripe(runtime, (stripe) =>
        withStripeCustomer(runtime, stripe, customerKey, ({ stripeCustomerId: customer }) =>
          stripe.checkout.sessions.create(
            { ...params, customer },
            { idempotencyKey: `tollgraph-${newId()}` },
          ),
        ),
      );
      return { id, url };
    } catch (error) {
      throw new CallFailure(messageOf(error), error instanceof AppRefusal ? 400 : null);
    }
  },
};
