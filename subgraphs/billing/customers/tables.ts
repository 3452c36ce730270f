import { json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Address, TaxId } from '../../../providers/facts/billing.js';
import { byCustomer, usageLock } from './locks.js';

/** What the merchant has said of a customer. */
export interface CustomerProfile {
  name?: string | null;
  email?: string | null;
  address?: Address | null;
  taxId?: TaxId | null;
  currency?: string | null;
  description?: string | null;
  metadata?: Record<string, string> | null;
  /** Set only together with `assignSubjects`. */
  subjectKeys?: string[];
}

/** A row is a `Party`: each of those fields is the profile's, else an account's, else its user's or organization's. */
export const customers = defineTable(
  'customers',
  {
    key: key(),
    name: nullable(text()),
    email: nullable(text()),
    address: nullable(json<Address>()),
    taxId: nullable(json<TaxId>()),
    search: text(),
    profile: nullable(json<CustomerProfile>()),
  },
  { primary: ['key'] },
  ({ key }) => byCustomer({ customerKey: key }),
);

export type CustomerRow = RowOf<typeof customers>;

/** A copy of what identity calls each user and organization, so that a customer has its name from its first write. */
export const customerIdentities = defineTable(
  'customer_identities',
  { key: key(), name: nullable(text()), email: nullable(text()) },
  { primary: ['key'] },
  ({ key }) => byCustomer({ customerKey: key }),
);

export type CustomerIdentity = RowOf<typeof customerIdentities>;

/** The subjects of usage events that stand for a customer, besides its own key. */
export const subjectKeys = defineTable(
  'subject_keys',
  { subject: key(), customerKey: key() },
  { primary: ['subject'], indexes: [['customerKey']] },
  () => usageLock,
);

export type SubjectKeyRow = RowOf<typeof subjectKeys>;

/** The keys of deleted users, whose customers hold no personal data, whatever arrives later. */
export const erasedCustomers = defineTable(
  'erased_customers',
  { key: key() },
  { primary: ['key'] },
  ({ key }) => byCustomer({ customerKey: key }),
);
