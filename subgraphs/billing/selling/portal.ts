import { unique } from '../../../platform/collections.js';
import { rejection } from '../../../platform/errors.js';
import { externalIdOf, mirroredId, type ProviderName } from '../../../platform/ids.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { AccountGone } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { accounts } from '../customers/accounts.js';
import { appOf, pagesAt } from '../invoicing/apps/registry.js';
import { termsFor } from '../invoicing/profiles/queries.js';
import { NEWEST_FIRST } from '../records/columns.js';
import { accountIdsOf, paysForOthers } from '../records/payers.js';
import { purchases } from '../records/purchases/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { admitBuyer, reviewReturnUrl } from './access.js';
import { runningSubscriptions } from './holdings.js';
import { requireSeller, visitSellers } from './sellers.js';
import type { BillingPortalCreateInput } from './types.js';

interface Payer {
  provider: ProviderName;
  /** A mirrored id. */
  accountId: string;
  /** The customers whose bills the portal may show. */
  owners: string[];
}

export function createPortal(context: Context, input: BillingPortalCreateInput): Promise<string> {
  const { runtime } = context;
  const customerKey = admitBuyer(context.caller, input.customerKey);
  const review = new InputReview(['input']);
  const returnUrl = reviewReturnUrl(context, review, 'returnUrl', input.returnUrl);
  review.conclude();

  return visitSellers(context, customerKey, async () => {
    for (const { provider, accountId, owners } of await payersOf(runtime, customerKey)) {
      const externalId = externalIdOf(accountId);
      const isShared =
        (await paysForOthers(runtime.database.read, accountId, owners)) ||
        (await pagesAt(provider)?.invoicesOthers(runtime, customerKey, externalId));
      if (isShared) {
        const message =
          'The account that pays for this also pays for another customer, so its portal is not opened.';
        throw rejection('CONFLICT', null, message);
      }
      try {
        return await requireSeller(runtime, provider).openPortal(externalId, returnUrl);
      } catch (error) {
        if (!(error instanceof AccountGone)) throw error;
      }
    }
    throw rejection('NOT_FOUND', null, 'There is no billing account to manage yet.');
  });
}

/** Whoever bills the running subscription. With none, those who billed something before, latest first. */
async function payersOf(runtime: Runtime, customerKey: string): Promise<Payer[]> {
  const { read } = runtime.database;
  const [running] = await runningSubscriptions(runtime, customerKey);
  const invoiced = await invoicedPayerOf(runtime, customerKey);
  if (running?.provider === 'NATIVE') {
    if (invoiced) return [invoiced];
    throw rejection(
      'NOT_SUPPORTED',
      null,
      'This subscription is not paid through a provider that has a portal.',
    );
  }
  if (running?.row.accountId)
    return [{ provider: running.provider, accountId: running.row.accountId, owners: [customerKey] }];

  const latest = { orderBy: NEWEST_FIRST, limit: 10 };
  const sales = [
    ...(await read.find(subscriptions, { customerKey }, latest)),
    ...(await read.find(purchases, { customerKey }, latest)),
  ].sort((left, right) => right.createdAt - left.createdAt);
  const ids = unique([
    ...sales.flatMap(({ accountId }) => accountId ?? []),
    ...(await accountIdsOf(read, customerKey)),
  ]);
  const known = await read.find(accounts, { id: ids, isDeleted: false });
  const payers = ids.flatMap((accountId) =>
    known
      .filter(({ id }) => id === accountId)
      .map(({ provider }) => ({ provider, accountId, owners: [customerKey] })),
  );
  return invoiced ? [...payers, invoiced] : payers;
}

/** The account that native invoices go to. The merchant chose it, so what names nobody there is the customer's too. */
async function invoicedPayerOf(runtime: Runtime, customerKey: string): Promise<Payer | null> {
  const { pages } = appOf(await termsFor(runtime.database.read, customerKey));
  const externalId = await pages?.accountOf(runtime, customerKey);
  if (!pages || !externalId) return null;
  const accountId = mirroredId(pages.provider, externalId);
  return { provider: pages.provider, accountId, owners: [customerKey, accountId] };
}
