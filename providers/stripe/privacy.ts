import { isPresent, unique } from '../../platform/collections.js';
import type { JsonObject } from '../../platform/json.js';
import { accountPrivacy } from '../account-privacy.js';
import type { Provider } from '../provider.js';
import { customerKeyIn } from '../reading.js';
import { clientReferenceIn, objectIn, partsOf, reference } from './reading.js';

/** These mark what Tollgraph itself has made at Stripe. */
export const NATIVE_INVOICE_METADATA = 'tollgraph_invoice_id';
export const NATIVE_CREDIT_NOTE_METADATA = 'tollgraph_credit_note_id';

function accountIn(object: JsonObject): unknown {
  return object.customer ?? object.customer_account;
}

const byAccount = accountPrivacy({
  // Whoever has one of these links can open the document or pay, with no sign-in.
  secretFields: [
    'client_secret',
    'confirmation_secret',
    'secret',
    'next_action',
    'url',
    'success_url',
    'return_url',
    'hosted_invoice_url',
    'invoice_pdf',
    'pdf',
    'receipt_url',
    // A dispute names no customer, so no erasure would find what it holds about one.
    'evidence',
  ],
  personalFields: [
    'email',
    'phone',
    'address',
    'shipping',
    'shipping_details',
    'billing_details',
    'collected_information',
    'custom_fields',
    'customer_details',
    'customer_address',
    'customer_email',
    'customer_name',
    'customer_phone',
    'customer_shipping',
    'customer_tax_ids',
    'receipt_email',
    'instructions_email',
    'payment_method_details',
    'source',
    'sources',
    'tax_ids',
    'comment',
    'name',
  ],
  customerFields: ['business_name', 'individual_name', 'description', 'tax'],
  keptMetadata: [NATIVE_INVOICE_METADATA, NATIVE_CREDIT_NOTE_METADATA],
  subjectOf(payload) {
    const object = objectIn(payload);
    const isCustomer = partsOf(payload).family === 'customer';
    return {
      accountId: reference.safeParse(isCustomer ? object.id : accountIn(object)).data ?? null,
      customer: isCustomer ? object : null,
    };
  },
});

export const privacy: Pick<Provider, 'redact' | 'peopleIn' | 'erase'> = {
  ...byAccount,
  peopleIn(payload, options) {
    const people = byAccount.peopleIn(payload, options);
    const object = objectIn(payload);
    const referenced = options.linksClientReference ? clientReferenceIn(object) : null;
    // A guest has no account through which an erasure would find the charge, so the payment stands in for one.
    const payment = accountIn(object) ? null : reference.safeParse(object.payment_intent).data;
    const buyer = customerKeyIn(object.metadata, options.customerKeyNames) ?? referenced;
    const named = [...people.mentions.map(({ person }) => person), referenced, payment];
    return {
      ...people,
      mentions: unique(named.filter(isPresent)).map((person) => ({ person, since: 0 })),
      aliases: payment && buyer ? [{ person: buyer, alias: payment, transferable: false }] : people.aliases,
    };
  },
};
