import type Stripe from 'stripe';
import { defaultCustomerKey, hasScope, mayActOn } from '../../../../../platform/access/caller.js';
import { rejection } from '../../../../../platform/errors.js';
import { mirroredId, newId } from '../../../../../platform/ids.js';
import { InputReview } from '../../../../../platform/input-review.js';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import type { Context } from '../../../../../platform/subgraph/context.js';
import { sha256 } from '../../../../../platform/text.js';
import { invoices } from '../../../records/invoices/tables.js';
import { subscriptions } from '../../../records/subscriptions/tables.js';
import { readCurrency } from '../../currency.js';
import { termsFor } from '../../profiles/queries.js';
import { AppRefusal } from '../app.js';
import { isStripeConfigured, NOT_CONFIGURED, withStripe } from './client.js';
import {
  adoptMirroredCustomer,
  mirroredCustomerOf,
  retrieveCustomer,
  withStripeCustomer,
} from './customers.js';
import type {
  StripeCheckoutSessionCreateInput,
  StripePortalSessionCreateInput,
  StripeSession,
  StripeSessionInput,
} from './types.js';

export async function createCheckoutSession(
  context: Context,
  input: StripeCheckoutSessionCreateInput,
): Promise<StripeSession> {
  const { returnUrl, cancelUrl, embedded, collectBillingAddress, collectTaxId } = input;
  const review = new InputReview(['input']);
  const customerKey = await admit(context, review, input);
  reviewUrl(review, 'cancelUrl', cancelUrl);
  review.check(!embedded || cancelUrl == null, 'cancelUrl', 'An embedded page takes no `cancelUrl`.');
  const currency = await readCurrency(context.runtime.database.read, review, { ...input, customerKey });
  review.conclude();

  return open(context, customerKey, input, async (stripe, customer, options) => {
    const session = await stripe.checkout.sessions.create(
      {
        mode: 'setup',
        customer,
        currency: currency.toLowerCase(),
        client_reference_id: customerKey,
        locale: input.locale ?? undefined,
        ...(embedded
          ? { ui_mode: 'embedded_page', return_url: returnUrl }
          : { success_url: returnUrl, cancel_url: cancelUrl ?? undefined }),
        ...(collectBillingAddress && { billing_address_collection: 'required' }),
        ...(collectTaxId && { tax_id_collection: { enabled: true } }),
        ...((collectBillingAddress === true || collectTaxId) && {
          customer_update: { address: 'auto', name: 'auto' },
        }),
      },
      options,
    );
    return {
      id: session.id,
      url: session.url,
      clientSecret: session.client_secret,
      expiresAt: session.expires_at * 1000,
    };
  });
}

export async function createPortalSession(
  context: Context,
  input: StripePortalSessionCreateInput,
): Promise<StripeSession> {
  const { returnUrl, locale, configurationId } = input;
  const review = new InputReview(['input']);
  const customerKey = await admit(context, review, input);
  review.name('configurationId', configurationId);
  const mayChoose = configurationId == null || hasScope(context.caller, 'billing:write');
  review.check(mayChoose, 'configurationId', 'Only a backend may choose the configuration.', 'FORBIDDEN');
  review.conclude();

  return open(context, customerKey, input, async (stripe, customer, options) => {
    const params = {
      customer: (await subscriberOf(context.runtime, stripe, customerKey, customer)) ?? customer,
      return_url: returnUrl,
      locale: locale ?? undefined,
      configuration: configurationId ?? undefined,
    };
    const { id, url } = await stripe.billingPortal.sessions.create(params, options);
    return { id, url };
  });
}

/** Where no invoice has gone to the linked Stripe customer, its portal is empty, and the mirror may know a better one. */
async function subscriberOf(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
  linkedId: string,
): Promise<string | null> {
  const stripeCustomerId = await mirroredCustomerOf(runtime, customerKey);
  if (stripeCustomerId === null || stripeCustomerId === linkedId) return null;
  if (await runtime.database.read.findOne(invoices, { customerKey, provider: 'NATIVE' })) return null;
  const accountId = mirroredId('STRIPE', stripeCustomerId);
  if (!(await runtime.database.read.findOne(subscriptions, { customerKey, accountId }))) return null;
  return (await retrieveCustomer(stripe, { stripeCustomerId }))?.id ?? null;
}

/** Gives the key of the customer. Its own admins are let in only if Stripe is what collects from it. */
async function admit(
  { runtime, caller }: Context,
  review: InputReview,
  input: StripeSessionInput,
): Promise<string> {
  const field = ['input', 'customerKey'];
  const customerKey = input.customerKey ?? defaultCustomerKey(caller);
  if (customerKey === null) throw rejection('INVALID', field, 'A backend must name the customer.');
  if (!mayActOn(caller, customerKey, 'admin', 'billing:write'))
    throw rejection('NOT_FOUND', field, 'There is no such customer.');
  const isBackend = hasScope(caller, 'billing:write');
  if (!isBackend && (await termsFor(runtime.database.read, customerKey)).workflow.paymentApp !== 'STRIPE')
    throw rejection('CONFLICT', field, 'This customer does not pay through Stripe.');
  if (!isStripeConfigured(runtime)) throw rejection('NOT_CONFIGURED', null, NOT_CONFIGURED);

  review.name('locale', input.locale, 16);
  review.name('idempotencyKey', input.idempotencyKey);
  reviewUrl(review, 'returnUrl', input.returnUrl);
  return customerKey;
}

function reviewUrl(review: InputReview, field: string, url: string | null | undefined): void {
  const isFit = url == null || (url.length <= 2000 && /^https?:$/.test(URL.parse(url)?.protocol ?? ''));
  review.check(isFit, field, `\`${field}\` must be an http or https URL of at most 2000 characters.`);
}

async function open(
  { runtime }: Context,
  customerKey: string,
  input: StripeSessionInput,
  create: (stripe: Stripe, customer: string, options: Stripe.RequestOptions) => Promise<StripeSession>,
): Promise<StripeSession> {
  const idempotencyKey = `tollgraph-session-${sha256(JSON.stringify([customerKey, input.idempotencyKey ?? newId()]))}`;
  await adoptMirroredCustomer(runtime, customerKey);
  try {
    return await withStripe(runtime, (stripe) =>
      withStripeCustomer(runtime, stripe, customerKey, ({ stripeCustomerId }) =>
        create(stripe, stripeCustomerId, {
          idempotencyKey: `${idempotencyKey}-${sha256(stripeCustomerId).slice(0, 16)}`,
        }),
      ),
    );
  } catch (error) {
    if (error instanceof AppRefusal) throw rejection('PROVIDER_REFUSED', null, error.message);
    runtime.logger.warn({ err: error }, 'A Stripe session could not be made.');
    throw rejection('UNAVAILABLE', null, "Stripe can't be reached now. Try again shortly.");
  }
}
