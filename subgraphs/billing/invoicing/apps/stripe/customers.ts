import type Stripe from 'stripe';
import type { Transaction } from '../../../../../platform/database/transaction.js';
import { InputReview } from '../../../../../platform/input-review.js';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../../platform/text.js';
import type { Party } from '../../../../../providers/facts/billing.js';
import { partyOf } from '../../../customers/parties.js';
import { declareCustomer } from '../../../customers/save.js';
import { announce } from '../../events.js';
import { idOf } from './client.js';
import { stripeAppSettings } from './settings.js';
import { type StripeCustomerRow, stripeCustomers } from './tables.js';
import type { StripeCustomerLinkInput } from './types.js';

/** Only what we know, so that nothing which the customer gave Stripe is erased. */
export function detailsFor({
  name,
  email,
  address,
}: Party): Pick<Stripe.CustomerCreateParams, 'name' | 'email' | 'address'> {
  const { postalCode, ...rest } = address ?? {};
  const known = Object.entries({ ...rest, postal_code: postalCode }).filter(([, value]) => value != null);
  return {
    name: name ?? undefined,
    email: email ?? undefined,
    address: known.length > 0 ? Object.fromEntries(known) : undefined,
  };
}

export function findStripeCustomer(runtime: Runtime, customerKey: string): Promise<StripeCustomerRow | null> {
  return runtime.database.read.findOne(stripeCustomers, { customerKey });
}

/** The customer at Stripe, which is made the first time. */
export async function stripeCustomerOf(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
): Promise<StripeCustomerRow> {
  const linked = await findStripeCustomer(runtime, customerKey);
  if (linked) return linked;
  // This is the metadata by which the mirror finds the owner of a Stripe customer.
  const [keyName = 'customer_key'] = runtime.settings.read(stripeAppSettings).customerKeyNames;
  const params = {
    ...detailsFor(await partyOf(runtime.database.read, customerKey)),
    metadata: { [keyName]: customerKey },
  };
  const { id } = await stripe.customers.create(params, {
    idempotencyKey: `tollgraph-customer-${sha256(JSON.stringify(params))}`,
  });
  return runtime.database.write(async (tx) => {
    await declareCustomer(runtime, tx, customerKey);
    const first = await tx.findOne(stripeCustomers, { customerKey });
    return first ?? store(runtime, tx, { customerKey, stripeCustomerId: id, paymentMethodId: null });
  });
}

/** A checkout session saves a payment method without making it the default, so the newest one stands in. */
export async function paymentMethodOf(
  stripe: Stripe,
  { stripeCustomerId, paymentMethodId }: StripeCustomerRow,
): Promise<string | undefined> {
  if (paymentMethodId !== null) return paymentMethodId;
  const customer = await stripe.customers.retrieve(stripeCustomerId);
  if (customer.deleted) return undefined;
  const chosen = idOf(customer.invoice_settings.default_payment_method);
  if (chosen !== undefined || customer.default_source) return chosen;
  return (await stripe.customers.listPaymentMethods(stripeCustomerId, { limit: 1 })).data[0]?.id;
}

export function linkStripeCustomer(
  runtime: Runtime,
  input: StripeCustomerLinkInput,
): Promise<StripeCustomerRow> {
  const { customerKey, stripeCustomerId, paymentMethodId = null } = input;
  const review = new InputReview(['input']);
  review.check(
    /^[\w-]{1,180}$/.test(stripeCustomerId),
    'stripeCustomerId',
    'Give the id of a Stripe customer, such as cus_123.',
  );
  review.check(
    /^[\w-]{1,180}$/.test(paymentMethodId ?? 'none'),
    'paymentMethodId',
    'Give the id of a payment method, such as pm_123.',
  );
  review.conclude();
  return runtime.database.write(async (tx) => {
    await declareCustomer(runtime, tx, customerKey);
    const row = { customerKey, stripeCustomerId, paymentMethodId };
    return (await tx.findOne(stripeCustomers, row)) ?? store(runtime, tx, row);
  });
}

function store(runtime: Runtime, tx: Transaction, row: StripeCustomerRow): StripeCustomerRow {
  tx.save(stripeCustomers, row);
  announce(runtime, tx, 'billing_settings.updated', { customerKey: row.customerKey, audience: 'backends' });
  return row;
}
