import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { addDuration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { announce } from '../../invoicing/events.js';
import { termsFor } from '../../invoicing/profiles/queries.js';
import { type Contract, endOf } from '../engine/contract.js';
import { termEnd } from '../engine/term.js';
import { findContract, removeContract, saveContract } from '../store.js';
import { dunningSpells } from './tables.js';

/**
 * Ends a subscription whose time to pay is up by the renewal at `at`, so that it is not billed another term,
 * whichever timer runs first. Tells whether it did. It reads nothing unless one of `held` is past due.
 */
export async function endInsteadOfRenewing(
  runtime: Runtime,
  tx: Transaction,
  held: readonly Contract[],
  at: Instant,
  now: Instant,
): Promise<boolean> {
  const goesOn = (one: Contract): boolean => endOf(one) > at || (endOf(one) === at && one.nextId !== null);
  const contract = held.find((one) => one.startsAt < at && goesOn(one));
  // An end within a term has time to credit, which is left to the cancellation.
  if (contract?.pastDueAt == null || termEnd(contract, at - 1) !== at) return false;
  const { id, customerKey, pastDueAt, nextId } = contract;
  const { cancelAfterPastDue } = (await termsFor(tx, customerKey)).workflow;
  if (cancelAfterPastDue === null) return false;
  if (addDuration(await spellStart(tx, contract, pastDueAt), cancelAfterPastDue) > at) return false;

  const next = held.find((one) => one.id === nextId);
  if (next) await removeContract(runtime, tx, next);
  await saveContract(runtime, tx, { ...contract, endsAt: at, canceledAt: at, nextId: null }, now);
  await tx.delete(dunningSpells, { customerKey });
  announce(runtime, tx, 'subscription.ended_unpaid', { customerKey, refs: { subscriptionId: id } });
  return true;
}

/** A change of plan buys no time, but a subscription that the merchant starts over an old debt gets all of it. */
export async function spellStart(reader: Reader, contract: Contract, pastDueAt: Instant): Promise<Instant> {
  let first = contract;
  while (first.startsAt > pastDueAt && first.previousId !== null) {
    const previous = await findContract(reader, first.previousId);
    if (!previous) break;
    first = previous;
  }
  return Math.max(pastDueAt, first.startsAt);
}
