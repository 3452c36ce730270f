import { hasScope, standingWith } from '../../../platform/access/caller.js';
import { containsWords } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySeeCustomer, maySeeFinances } from './access.js';
import { type CustomerRow, customers } from './tables.js';
import type { Customer, CustomersArgs } from './types.js';

export const loadCustomerRow = rowLoader(customers, 'key');

/** Whoever has bought nothing yet is still a customer, with empty lists. */
export async function loadCustomer(
  context: Context,
  key: string | null | undefined,
): Promise<Customer | null> {
  if (key == null || !maySeeCustomer(context.caller, key)) return null;
  const row = await loadCustomerRow(context, key);
  return viewOf(context, row ?? { key });
}

/** Like `loadCustomer`, but a backend that asks for an unknown key learns that it is unknown. */
export async function findCustomer(context: Context, key: string): Promise<Customer | null> {
  const isKnown =
    standingWith(context.caller, key) !== null || (await loadCustomerRow(context, key)) !== null;
  return isKnown ? loadCustomer(context, key) : null;
}

/** For backends only. */
export function listCustomers(context: Context, args: CustomersArgs): Promise<Connection<Customer>> {
  return loadPage(context, args, {
    table: customers,
    where: { $and: containsWords(args.search) },
    orderBy: { key: 'ASC' },
    toNode: (row) => viewOf(context, row),
  });
}

function viewOf(
  { caller }: Context,
  { key, name, email, address, taxId, profile }: Partial<CustomerRow> & { key: string },
): Customer {
  return {
    key,
    name,
    currency: profile?.currency,
    ...(maySeeFinances(caller, key) && { email, address, taxId }),
    ...(hasScope(caller, 'billing:read') && {
      description: profile?.description,
      metadata: profile?.metadata ?? {},
      subjectKeys: profile?.subjectKeys ?? [],
    }),
  };
}
