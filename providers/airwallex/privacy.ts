import { accountPrivacy } from '../account-privacy.js';
import { spellingsOf } from '../reading.js';
import { familyOf, reference, resourceIn } from './reading.js';

export const PLAN_KEY_METADATA = ['plan_key'];

export const privacy = accountPrivacy({
  // Whoever has one of these links can open the document or pay, with no sign-in.
  secretFields: ['client_secret', 'url', 'success_url', 'hosted_url', 'pdf_url'],
  personalFields: [
    'billing_customer',
    'customer_data',
    'email',
    'phone_number',
    'address',
    'tax_identification_number',
  ],
  customerFields: ['name', 'nickname', 'description'],
  keptMetadata: spellingsOf(PLAN_KEY_METADATA),
  subjectOf(payload) {
    const resource = resourceIn(payload);
    const isCustomer = familyOf(payload) === 'billing_customer';
    const accountId = isCustomer ? resource.id : (resource.billing_customer_id ?? resource.customer_id);
    return { accountId: reference.safeParse(accountId).data ?? null, customer: isCustomer ? resource : null };
  },
});
