import { unique } from '../../../platform/collections.js';
import { externalIdOf, mirroredId, type ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import {
  AccountGone,
  type Buyer,
  CallFailure,
  type Seller,
  SellerRefusal,
} from '../../../platform/runtime/sellers.js';
import { MINUTE } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { accounts as mirroredAccounts } from '../customers/accounts.js';
import { exclusively } from '../customers/exclusive.js';
import { pagesAt } from '../invoicing/apps/registry.js';
import { accountIdsOf } from '../records/payers.js';
import { IN_DOUBT_MS, unfinishedSince, withRequestKey } from './attempts.js';
import { requireSeller, untilMirrored } from './sellers.js';

/** Allows for a provider whose clock differs from ours. */
const CLOCK_SLACK_MS = 2 * MINUTE;

/** The provider's own ids: those that the mirror links to the customer, then the one that its invoices go to. */
async function knownAccounts(
  runtime: Runtime,
  provider: ProviderName,
  customerKey: string,
): Promise<string[]> {
  const mirrored = await accountIdsOf(runtime.database.read, customerKey, provider);
  const invoiced = await pagesAt(provider)?.accountOf(runtime, customerKey);
  return unique([...mirrored.map(externalIdOf), ...(invoiced ? [invoiced] : [])]);
}

/** Runs `work` for the buyer's account at a provider. One is made only if the provider knows none of the others. */
export function withAccount<Result>(
  runtime: Runtime,
  provider: ProviderName,
  buyer: Buyer,
  work: (accountId: string | null) => Promise<Result>,
): Promise<Result> {
  const { customerKey } = buyer;
  const { accounts } = requireSeller(runtime, provider);

  async function use(accountId: string): Promise<Result> {
    const result = await work(accountId);
    await pagesAt(provider)?.adoptAccount(runtime, customerKey, accountId);
    return result;
  }

  return exclusively(runtime, customerKey, 'account', async () => {
    for (const accountId of await knownAccounts(runtime, provider, customerKey)) {
      try {
        return await use(accountId);
      } catch (error) {
        if (!(error instanceof AccountGone)) throw error;
      }
    }
    if (!accounts) return work(null);
    const accountId = await createAccount(runtime, provider, accounts, buyer);
    await requireOwn(runtime, mirroredId(provider, accountId), customerKey);
    await pagesAt(provider)?.adoptAccount(runtime, customerKey, accountId);
    return work(accountId);
  });
}

/** A seller may find an account by the buyer's key that the merchant has since linked to someone else. */
async function requireOwn(runtime: Runtime, id: string, customerKey: string): Promise<void> {
  const account = await runtime.database.read.findOne(mirroredAccounts, { id });
  if (account?.linkSource && account.customerKey !== customerKey)
    throw new SellerRefusal(
      'CONFLICT',
      'Your billing account now belongs to another customer. Please contact support.',
    );
}

/** The attempt ends only once the mirror has the account, so that one of the two always knows of it. */
async function createAccount(
  runtime: Runtime,
  provider: ProviderName,
  accounts: NonNullable<Seller['accounts']>,
  buyer: Buyer,
): Promise<string> {
  const subject = { customerKey: buyer.customerKey, subject: provider };
  const madeAround = (at: Instant): Promise<string | null> =>
    accounts.find(buyer.customerKey, {
      from: at - CLOCK_SLACK_MS,
      to: at + 2 * IN_DOUBT_MS + CLOCK_SLACK_MS,
    });

  const earlier = await unfinishedSince(runtime, subject);
  const found = earlier === null ? null : await madeAround(earlier);
  return withRequestKey(runtime, subject, buyer, async (requestKey) => {
    const accountId =
      found ??
      (await accounts.create(buyer, requestKey).catch(async (error: unknown) => {
        const mayExist = error instanceof CallFailure && (error.status ?? 500) >= 500;
        const made = mayExist ? await madeAround(Date.now()).catch(() => null) : null;
        if (made === null) throw error;
        return made;
      }));
    await untilMirrored(runtime);
    return accountId;
  });
}
