import { accountPrivacy } from '../account-privacy.js';
import { objectIn, partsOf, reference } from './reading.js';

/** These mark what Tollgraph itself has made at Stripe. */
export const NATIVE_INVOICE_METADATA = 'tollgraph_invoice_id';
export const NATIVE_CREDIT_NOTE_METADATA = 'tollgraph_credit_note_id';

export const privacy = accountPrivacy({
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
      accountId: reference.safeParse(isCustomer ? object.id : object.customer).data ?? null,
      customer: isCustomer ? object : null,
    };
  },
});
