import type { Caller } from '../../../../platform/access/caller.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { CatalogCoupon } from '../../../../platform/pricing/coupons.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeCustomer } from '../../customers/access.js';
import { once, type RepeatableRequest } from '../../customers/idempotency/once.js';
import { withPaymentMethodCheck } from '../../invoicing/apps/payment-method.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import { redeem } from '../coupons/redeem.js';
import { addsCost } from '../dunning/costs.js';
import type { Contract } from '../engine/contract.js';
import type { DroppedAddon } from '../engine/succession.js';
import { askProvider } from '../hooks.js';
import { reschedule } from '../renewal/position.js';
import { bill, catchUp } from '../renewal/worker.js';
import { findContract, removeContract, saveContract } from '../store.js';
import { isMerchant, requireManager } from './access.js';

/** What a use case knows. It only reads, so that a preview can run it too. */
export interface Scene {
  runtime: Runtime;
  caller: Caller;
  reader: Reader;
  catalog: Catalog;
  now: Instant;
}

/** What a use case has decided. */
export interface Decision {
  /** The subscription that the mutation answers with. */
  id: string;
  /** When it takes effect. */
  at: Instant;
  saved: Contract[];
  removed?: Contract[];
  dropped?: Dropped;
  /** The coupon that it redeems, for the subscription that it answers with. */
  redeemed?: CatalogCoupon | null;
}

/** What a change of plan takes away. */
export interface Dropped {
  addons: DroppedAddon[];
  seats: number;
  couponCode: string | null;
}

export type UseCase<Input> = (scene: Scene, contract: Contract, input: Input) => Decision | Promise<Decision>;

/** Carries out one use case under the customer's lock, with the invoice that it brings about. */
export async function perform(
  { runtime, caller }: Context,
  request: RepeatableRequest,
  decide: (scene: Scene, tx: Transaction) => Promise<Decision>,
): Promise<string> {
  requireManager(caller, request.customerKey);
  return withPaymentMethodCheck(runtime, request.customerKey, (check) =>
    runtime.database.write((tx) =>
      once(runtime, tx, request, () =>
        carryOut(runtime, tx, caller, request.customerKey, async (scene) => {
          const decision = await decide(scene, tx);
          if (!isMerchant(caller) && (await addsCost(tx, decision.saved, decision.at))) await check(tx);
          return decision;
        }),
      ),
    ),
  );
}

/** Like `perform`, in a write that has begun, and with no check of the caller. */
export async function carryOut(
  runtime: Runtime,
  tx: Transaction,
  caller: Caller,
  customerKey: string,
  decide: (scene: Scene) => Promise<Decision>,
): Promise<string> {
  const catalog = await catalogOf(runtime, tx);
  const { position, now } = await catchUp(runtime, tx, customerKey);
  const {
    id,
    at,
    saved,
    removed = [],
    redeemed,
  } = await decide({ runtime, caller, reader: tx, catalog, now });
  if (saved.length + removed.length === 0) return id;
  for (const contract of removed) await removeContract(runtime, tx, contract);
  for (const contract of saved) await saveContract(runtime, tx, contract, now);
  if (at <= now) await bill(runtime, tx, position, now, now);
  else await reschedule(runtime, tx, position, now);
  // Last, so that everyone who redeems a popular code holds its lock only for a moment.
  if (redeemed) await redeem(tx, redeemed, { customerKey, subscriptionId: id, redeemedAt: now });
  return id;
}

/** Like `perform`, for a subscription that exists. `field` is the path of its id. */
export async function performOn<Input extends { id: string; idempotencyKey?: string | null }>(
  context: Context,
  operation: string,
  input: Input,
  decide: UseCase<Input>,
  field = ['input', 'id'],
): Promise<string> {
  if (await context.runtime.hooks.only(askProvider)(context, { operation, input, field })) return input.id;
  const { customerKey } = await requireContract(
    context.runtime.database.read,
    context.caller,
    input.id,
    field,
  );
  return perform(context, { operation, customerKey, input }, async (scene) =>
    decide(scene, await requireContract(scene.reader, scene.caller, input.id, field), input),
  );
}

export async function requireContract(
  reader: Reader,
  caller: Caller,
  id: string,
  field: string[],
): Promise<Contract> {
  const contract = await findContract(reader, id);
  if (contract && maySeeCustomer(caller, contract.customerKey)) return contract;
  const mirrored = await reader.findOne(subscriptions, { id });
  if (mirrored && maySeeCustomer(caller, mirrored.customerKey))
    throw rejection(
      'READ_ONLY',
      field,
      `This subscription is a mirror of one at ${mirrored.provider}. Change it there.`,
    );
  throw rejection('NOT_FOUND', field, 'There is no such subscription.');
}
