import { isPresent, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Table } from '../../../platform/database/table.js';
import type { ProviderName } from '../../../platform/ids.js';
import { accounts } from '../customers/accounts.js';
import { NEWEST_FIRST } from './columns.js';
import { invoices } from './invoices/tables.js';
import { payments } from './payments/tables.js';
import { purchases } from './purchases/tables.js';
import { subscriptions } from './subscriptions/tables.js';

type Owned = Table<{ accountId: string | null; customerKey: string }>;

const OWNED_TABLES: readonly Owned[] = [subscriptions, purchases, invoices, payments];

/** The mirrored ids of a customer's own accounts. The one with its latest subscription comes first, then the newest. */
export async function accountIdsOf(
  reader: Reader,
  customerKey: string,
  provider?: ProviderName,
): Promise<string[]> {
  const own = await reader.find(
    accounts,
    { customerKey, provider, isDeleted: false },
    { orderBy: NEWEST_FIRST },
  );
  const ids = own.map(({ id }) => id);
  if (ids.length < 2) return ids;
  const billed = await reader.find(subscriptions, { customerKey, accountId: ids }, { orderBy: NEWEST_FIRST });
  return unique([...billed.map(({ accountId }) => accountId).filter(isPresent), ...ids]);
}

/** Whether the account is, or has paid for, any customer but these. Its portal would show them that one's bills. */
export async function paysForOthers(
  reader: Reader,
  accountId: string,
  customerKeys: readonly string[],
): Promise<boolean> {
  const account = await reader.findOne(accounts, { id: accountId });
  if (account?.linkSource && !customerKeys.includes(account.customerKey)) return true;
  for (const table of OWNED_TABLES) {
    // One row of each owner, since an account can have any number of records.
    const firstAfter = (key: string): Promise<{ customerKey: string } | null> =>
      reader.findOne(table, { accountId, customerKey: { gt: key } }, { customerKey: 'ASC' });
    for (let row = await firstAfter(''); row; row = await firstAfter(row.customerKey))
      if (!customerKeys.includes(row.customerKey)) return true;
  }
  return false;
}
