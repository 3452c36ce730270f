import { isPresent } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import { organizations } from '../organizations/tables.js';
import { users } from '../users/tables.js';
import type { PayerIdentity } from './types.js';

/** What to call these users and organizations on a bill. Unknown and deleted ones are left out. */
export async function payerIdentities(reader: Reader, ids: string[]): Promise<PayerIdentity[]> {
  const where = { id: ids, deleted: false };
  const people = (await reader.find(users, where)).map(({ id, data }) => ({
    id,
    name: [data.firstName, data.lastName].filter(isPresent).join(' ').trim() || null,
    email: data.primaryEmail ?? null,
  }));
  const companies = (await reader.find(organizations, where)).map(({ id, data }) => ({
    id,
    name: data.name || null,
    email: null,
  }));
  return [...people, ...companies];
}
