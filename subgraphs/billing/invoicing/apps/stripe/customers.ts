import type Stripe from 'stripe';
import type { Transaction } from '../../../../../platform/database/transaction.js';
import { externalIdOf } from '../../../../../platform/ids.js';
import { InputReview } from '../../../../../platform/input-review.js';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../../platform/text.js';
import { MINUTE } from '../../../../../platform/time/duration.js';
import type { Party } from '../../../../../providers/facts/billing.js';
import { exclusively } from '../../../customers/exclusive.js';
import { partyOf } from '../../../customers/parties.js';
import { declareCustomer } from '../../../customers/save.js';
import { accountIdsOf, paysForOthers } from '../../../records/payers.js';
import { announce } from '../../events.js';
import { hasStatus, idOf } from './client.js';
import { stripeAppSettings } from './settings.js';
import { formerStripeCustomers, type StripeCustomerRow, stripeCustomers } from './tables.js';
import type { StripeCustomerLinkInput } from './types.js';

/** Names, in a customer's metadata, the default payment method that Tollgraph chose. */
const CHOSEN_MARK = 'tollgraph_payment_method';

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

/** The metadata by which the mirror finds the owner of a Stripe object. */
export function metadataFor({ settings }: Runtime, customerKey: string): Record<string, string> {
  const [keyName = 'customer_key'] = settings.read(stripeAppSettings).customerKeyNames;
  return { [keyName]: customerKey };
}

export function findStripeCustomer(runtime: Runtime, customerKey: string): Promise<StripeCustomerRow | null> {
  return runtime.database.read.findOne(stripeCustomers, { customerKey });
}

/** The Stripe customer that the mirror links to this customer and to no other. */
export async function mirroredCustomerOf({ database }: Runtime, customerKey: string): Promise<string | null> {
  for (const id of await accountIdsOf(database.read, customerKey, 'STRIPE'))
    if (!(await paysForOthers(database.read, id, [customerKey]))) return externalIdOf(id);
  return null;
}

/** Links a customer that has no link yet. */
export async function adoptStripeCustomer(
  runtime: Runtime,
  customerKey: string,
  stripeCustomerId: string,
): Promise<void> {
  if (await findStripeCustomer(runtime, customerKey)) return;
  await runtime.database.write(async (tx) => {
    await declareCustomer(runtime, tx, customerKey);
    if (!(await tx.findOne(stripeCustomers, { customerKey })))
      store(runtime, tx, { customerKey, stripeCustomerId, paymentMethodId: null });
  });
}

/** For a customer who comes to one of Stripe's pages, and expects to be known there. */
export async function adoptMirroredCustomer(runtime: Runtime, customerKey: string): Promise<void> {
  const mirrored = await mirroredCustomerOf(runtime, customerKey);
  if (mirrored !== null) await adoptStripeCustomer(runtime, customerKey, mirrored);
}

/** Runs `work` for the customer at Stripe. It is made the first time, and again if Stripe no longer has it. */
export async function withStripeCustomer<Result>(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
  work: (customer: StripeCustomerRow) => Promise<Result>,
): Promise<Result> {
  const linked = await findStripeCustomer(runtime, customerKey);
  if (!linked) return work(await relink(runtime, stripe, customerKey, null));
  try {
    return await work(linked);
  } catch (error) {
    const isRefusal = hasStatus(stripe, error, 400) || hasStatus(stripe, error, 404);
    if (!isRefusal || (await retrieveCustomer(stripe, linked))) throw error;
    return work(await relink(runtime, stripe, customerKey, linked));
  }
}

/** Null for a customer that is deleted, or that belongs to another account or mode. */
export async function retrieveCustomer(
  stripe: Stripe,
  { stripeCustomerId }: Pick<StripeCustomerRow, 'stripeCustomerId'>,
): Promise<Stripe.Customer | null> {
  try {
    const customer = await stripe.customers.retrieve(stripeCustomerId);
    return customer.deleted ? null : customer;
  } catch (error) {
    if (hasStatus(stripe, error, 404)) return null;
    throw error;
  }
}

/** A checkout may be making the customer at the same moment. */
function relink(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
  gone: StripeCustomerRow | null,
): Promise<StripeCustomerRow> {
  return exclusively(runtime, customerKey, 'account', async () => {
    const present = await findStripeCustomer(runtime, customerKey);
    const isRelinked = present && present.stripeCustomerId !== gone?.stripeCustomerId;
    return isRelinked ? present : replace(runtime, stripe, customerKey, gone);
  });
}

async function replace(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
  gone: StripeCustomerRow | null,
): Promise<StripeCustomerRow> {
  const row = (gone && (await formerLink(runtime, stripe, customerKey))) ?? {
    customerKey,
    stripeCustomerId: await create(runtime, stripe, customerKey, gone?.stripeCustomerId ?? ''),
    paymentMethodId: null,
  };
  return runtime.database.write(async (tx) => {
    await declareCustomer(runtime, tx, customerKey);
    const present = await tx.findOne(stripeCustomers, { customerKey });
    if (present && present.stripeCustomerId !== gone?.stripeCustomerId) return present;
    if (present) tx.save(formerStripeCustomers, present);
    return store(runtime, tx, row);
  });
}

async function formerLink(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
): Promise<StripeCustomerRow | null> {
  for (const row of await runtime.database.read.find(formerStripeCustomers, { customerKey }))
    if (await retrieveCustomer(stripe, row)) return row;
  return null;
}

async function create(
  runtime: Runtime,
  stripe: Stripe,
  customerKey: string,
  replacedId: string,
): Promise<string> {
  const params = {
    ...detailsFor(await partyOf(runtime.database.read, customerKey)),
    metadata: metadataFor(runtime, customerKey),
  };
  const key = `tollgraph-customer-${sha256(JSON.stringify(params) + replacedId)}`;
  try {
    return (await stripe.customers.create(params, { idempotencyKey: key })).id;
  } catch (error) {
    // Stripe repeats a 500 for a day. Callers of the same minute still share one customer.
    if (!hasStatus(stripe, error, 500)) throw error;
    return (
      await stripe.customers.create(params, { idempotencyKey: `${key}-${Math.floor(Date.now() / MINUTE)}` })
    ).id;
  }
}

/** A checkout session saves a payment method without making it the default, so the newest one stands in. */
async function methodsOf(
  stripe: Stripe,
  link: StripeCustomerRow,
): Promise<{ present?: string; wanted?: string }> {
  const customer = await retrieveCustomer(stripe, link);
  if (!customer) return {};
  const present = idOf(customer.invoice_settings.default_payment_method);
  const isChosen =
    present === undefined ? Boolean(customer.default_source) : present !== customer.metadata[CHOSEN_MARK];
  if (isChosen) return { present, wanted: present };
  return {
    present,
    wanted: (await stripe.customers.listPaymentMethods(customer.id, { limit: 1 })).data[0]?.id,
  };
}

export async function paymentMethodOf(stripe: Stripe, link: StripeCustomerRow): Promise<string | undefined> {
  return link.paymentMethodId ?? (await methodsOf(stripe, link)).wanted;
}

/** An invoice's own payment method would outrank one that the customer sets later, so the customer gets it. */
export async function setDefaultPaymentMethod(stripe: Stripe, link: StripeCustomerRow): Promise<void> {
  if (link.paymentMethodId !== null) return;
  const { present, wanted } = await methodsOf(stripe, link);
  if (wanted === undefined || wanted === present) return;
  await stripe.customers.update(link.stripeCustomerId, {
    invoice_settings: { default_payment_method: wanted },
    metadata: { [CHOSEN_MARK]: wanted },
  });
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
