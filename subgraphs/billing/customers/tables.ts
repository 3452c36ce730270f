import { json, key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';

/** What the merchant has said of a customer. */
export interface CustomerProfile {
  name?: string | null;
  email?: string | null;
  currency?: string | null;
}

/** `name` and `email` are the profile's, else those of one of the customer's accounts. */
export const customers = defineTable(
  'customers',
  {
    key: key(),
    name: nullable(text()),
    email: nullable(text()),
    search: text(),
    profile: nullable(json<CustomerProfile>()),
  },
  { primary: ['key'] },
);

export type CustomerRow = RowOf<typeof customers>;
