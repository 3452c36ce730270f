import { SYSTEM } from '../../../../platform/access/caller.js';
import { isPresent } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { termsFor } from '../../invoicing/profiles/queries.js';
import { requireOwner } from '../deleted-owners.js';
import { usesOf } from '../engine/allowances.js';
import { type Contract, endOf } from '../engine/contract.js';
import { canceled, type Leaving } from '../engine/moves.js';
import type { SubscriptionCancelInput } from '../inputs.js';
import { contractsSince, findContract } from '../store.js';
import { isSelfService, requireOwnFields, requireSelfService } from './access.js';
import { carryOut, type Decision, type Scene } from './action.js';
import { limitingAllowances } from './allowances.js';
import { effectiveAtOf, requireStage, stageOf } from './timing.js';

const ID = ['id'];

/** A change that is scheduled does not stand in the way: it is removed, whichever of its two sides is named. */
export async function cancel(
  scene: Scene,
  named: Contract,
  input: SubscriptionCancelInput,
): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  requireOwnFields(caller, input);
  const isSuccessor = stageOf(named, now) === 'SCHEDULED' && named.previousId !== null;
  const contract = (isSuccessor && (await findContract(reader, named.previousId ?? ''))) || named;
  const isEnding = stageOf(contract, now) === 'CANCELED';
  const next = isEnding && contract.nextId !== null ? await findContract(reader, contract.nextId) : null;
  const removed = next ? [next] : [];
  const isOpen = (each: Contract): boolean => isSelfService(each, catalog, now);
  requireSelfService(caller, isOpen(contract) && removed.every(isOpen), ['input', 'id']);

  const renewing = isEnding ? { ...contract, endsAt: null } : contract;
  const asked = effectiveAtOf(renewing, input, now);
  // Only a date that is given moves an end further off.
  const at = input.effectiveAt == null ? Math.min(asked, endOf(contract)) : asked;
  if (at > endOf(contract) && !next) requireStage(contract, now, 'RUNNING');
  const ended = canceled(renewing, await leavingAt(scene, renewing, at));
  const isRetired = contract.isRetired || (next !== null && isMigration(contract.plan, next));
  return { id: contract.id, at, removed, saved: [{ ...ended, isRetired }] };
}

/** Ends a subscription as a backend's immediate cancellation does, unless it has ended. */
export async function cancelNow(runtime: Runtime, tx: Transaction, id: string): Promise<void> {
  const customerKey = (await findContract(tx, id))?.customerKey;
  if (customerKey === undefined) return;
  await carryOut(runtime, tx, SYSTEM, customerKey, async (scene) => {
    const contract = await findContract(tx, id);
    if (!contract || endOf(contract) <= scene.now) return { id, at: Infinity, saved: [] };
    const isAlone = stageOf(contract, scene.now) === 'SCHEDULED' && contract.previousId === null;
    return isAlone ? deleteScheduled(scene, contract) : cancel(scene, contract, { id });
  });
}

/** The facts that decide what an end at `at` leaves owed. */
export async function leavingAt(scene: Scene, contract: Contract, at: Instant): Promise<Leaving> {
  const { now } = scene;
  if (at > now) return { now, at, allowances: [], billsFullPeriod: false };
  const allowances = usesOf(await limitingAllowances(scene, contract));
  return { now, at, allowances, billsFullPeriod: await billsFullPeriod(scene, contract) };
}

export async function billsFullPeriod({ reader }: Scene, { customerKey }: Contract): Promise<boolean> {
  return (await termsFor(reader, customerKey)).workflow.subscriptionEndProrationMode === 'BILL_FULL_PERIOD';
}

export async function unscheduleCancellation(scene: Scene, contract: Contract): Promise<Decision> {
  const decision = await restore(scene, contract);
  if (!decision.removed?.length) return decision;
  throw rejection(
    'CONFLICT',
    ID,
    'Another subscription is to follow it. Restore it instead, which deletes that one.',
  );
}

/** Clears a scheduled end, and deletes whatever was to start after it. */
export async function restore(scene: Scene, contract: Contract): Promise<Decision> {
  const { caller, catalog, reader, now } = scene;
  const { id, customerKey, plan, endsAt } = contract;
  requireSelfService(caller, isSelfService(contract, catalog, now), ID);
  requireStage(contract, now, 'CANCELED', ID);
  const removed = (await contractsSince(reader, customerKey, now + 1)).filter((other) => other.id !== id);
  // A migration is the merchant's decision, and so is a move to a plan that customers can't choose.
  const areOwnChoices = removed.every(
    (next) => isSelfService(next, catalog, now) && !isMigration(plan, next),
  );
  requireSelfService(caller, areOwnChoices && !contract.isRetired, ID);
  await requireOwner(reader, customerKey, ID);
  return {
    id,
    at: endsAt ?? now,
    removed,
    saved: [{ ...contract, endsAt: null, canceledAt: null, nextId: null, isRetired: false }],
  };
}

function isMigration(from: Contract['plan'], { plan }: Contract): boolean {
  return plan?.key === from?.key && plan?.version !== from?.version;
}

/** The subscription that it was to replace stays canceled. */
export async function deleteScheduled({ reader, now }: Scene, contract: Contract): Promise<Decision> {
  requireStage(contract, now, 'SCHEDULED', ID);
  const previous = contract.previousId === null ? null : await findContract(reader, contract.previousId);
  const saved = [previous && { ...previous, nextId: null }].filter(isPresent);
  return { id: contract.id, at: contract.startsAt, removed: [contract], saved };
}
