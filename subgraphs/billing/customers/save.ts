import { isDeepStrictEqual } from 'node:util';
import { isPresent } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Origin } from '../../../platform/ids.js';
import { asStored } from '../../../platform/json.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { searchText } from '../../../platform/text.js';
import type { Party } from '../../../providers/facts/billing.js';
import { accounts } from './accounts.js';
import { customerLocks } from './locks.js';
import {
  customerIdentities,
  type CustomerProfile,
  type CustomerRow,
  customers,
  erasedCustomers,
} from './tables.js';

/** Take this before reading anything of a customer's that the transaction will go on to change. */
export function lockCustomer(tx: Transaction, ...keys: string[]): Promise<void> {
  return tx.lock(...keys.map((key) => customerLocks.of(key)));
}

/** Makes the customer if need be, and sets the given fields of its profile. It then stays for good. */
export async function declareCustomer(
  runtime: Runtime,
  tx: Transaction,
  key: string,
  changes: CustomerProfile = {},
): Promise<CustomerRow> {
  await lockCustomer(tx, key);
  const before = await tx.findOne(customers, { key });
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  return store(runtime, tx, 'NATIVE', before, await rowOf(tx, key, { ...before?.profile, ...given }));
}

/** Works a customer's row out again from its profile, its accounts and its identity. */
export async function restateCustomer(
  runtime: Runtime,
  tx: Transaction,
  key: string,
  before: CustomerRow | null,
  provider: Origin,
): Promise<void> {
  tx.assertHolds(customerLocks.of(key));
  store(runtime, tx, provider, before, await rowOf(tx, key, before?.profile ?? null));
}

async function rowOf(tx: Transaction, key: string, profile: CustomerProfile | null): Promise<CustomerRow> {
  if (await tx.findOne(erasedCustomers, { key })) {
    const impersonal = profile && asStored({ currency: profile.currency, subjectKeys: profile.subjectKeys });
    return {
      key,
      name: null,
      email: null,
      address: null,
      taxId: null,
      search: searchText(key),
      profile: impersonal,
    };
  }
  const linked = await tx.find(accounts, { customerKey: key }, { orderBy: { id: 'ASC' } });
  const identity = await tx.findOne(customerIdentities, { key });
  const sources: Partial<Party>[] = [profile ?? {}, ...linked.map(({ data }) => data), identity ?? {}];
  const known = <Field extends keyof Party>(field: Field): NonNullable<Party[Field]> | null =>
    sources.map((source) => source[field]).find(isPresent) ?? null;
  const [name, email] = [known('name'), known('email')];
  const search = searchText(key, name, email);
  return asStored({ key, name, email, address: known('address'), taxId: known('taxId'), search, profile });
}

function store(
  runtime: Runtime,
  tx: Transaction,
  provider: Origin,
  before: CustomerRow | null,
  after: CustomerRow,
): CustomerRow {
  if (isDeepStrictEqual(before, after)) return after;
  tx.save(customers, after);
  // A mirrored record announces itself, so the customer that it brings along needs no event of its own.
  const audience = before || after.profile ? 'members' : 'internal';
  runtime.events.append(tx, {
    topic: 'billing',
    type: before ? 'customer.updated' : 'customer.created',
    provider,
    audience,
    ownerKey: after.key,
    refs: {},
  });
  return after;
}
