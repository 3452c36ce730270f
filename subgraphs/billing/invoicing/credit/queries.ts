import { unique } from '../../../../platform/collections.js';
import { sum } from '../../../../platform/money/decimal.js';
import { money } from '../../../../platform/money/money.js';
import type { Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowsLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../../customers/access.js';
import { creditBalances, creditEntries, feeCredits } from './tables.js';
import type { CreditBalance, CreditEntry } from './types.js';

const loadAvailable = rowsLoader(creditBalances, 'customerKey');
const loadHeld = rowsLoader(feeCredits, 'customerKey', { held: { not: '0' } });

export async function loadCreditBalances(
  context: Context,
  customerKey: string,
): Promise<CreditBalance[] | null> {
  if (!maySeeFinances(context.caller, customerKey)) return null;
  const [available, held] = await Promise.all([
    loadAvailable(context, customerKey),
    loadHeld(context, customerKey),
  ]);
  return unique([...available, ...held].map((row) => row.currency))
    .sort()
    .map((currency) => ({
      available: money(available.find((row) => row.currency === currency)?.amount ?? '0', currency),
      held: money(sum(held.filter((row) => row.currency === currency).map((row) => row.held)), currency),
    }));
}

export function listCreditEntries(
  context: Context,
  args: PageArgs,
  customerKey: string,
): Promise<Connection<CreditEntry>> | null {
  if (!maySeeFinances(context.caller, customerKey)) return null;
  return loadPage(context, args, {
    table: creditEntries,
    where: { customerKey },
    orderBy: { position: 'DESC' },
    toNode: (row) => ({
      ...row,
      amount: money(row.amount, row.currency),
      balance: money(row.balance, row.currency),
    }),
  });
}
