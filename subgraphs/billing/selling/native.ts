import type { Caller } from '../../../platform/access/caller.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { CatalogPack } from '../../../platform/pricing/packs.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Context, createContext } from '../../../platform/subgraph/context.js';
import { catalogOf } from '../catalog/client.js';
import type { Contract } from '../contracts/engine/contract.js';
import { itemsOf } from '../contracts/engine/items.js';
import { isFree } from '../contracts/engine/periods.js';
import { type Decision, perform, type Scene } from '../contracts/lifecycle/action.js';
import { creation } from '../contracts/lifecycle/create.js';
import { chosenPlan } from '../contracts/lifecycle/opening.js';
import { once, type RepeatableRequest } from '../customers/idempotency/once.js';
import type { Trip } from '../invoicing/apps/app.js';
import { hasPaymentMethod, withPaymentMethodCheck } from '../invoicing/apps/payment-method.js';
import { appOf } from '../invoicing/apps/registry.js';
import { termsFor } from '../invoicing/profiles/queries.js';
import { sellPack } from '../packs/sell.js';
import type { NativeSale } from './tables.js';

/** Whoever opens a checkout, it is the customer who buys, so a trial is given once and a card is asked for. */
function buyerContext(runtime: Runtime, customerKey: string): Context {
  const caller: Caller = { kind: 'customer', customerKey, credentialId: 'checkout', meterSlugs: null };
  return createContext(runtime, caller, { requestId: 'checkout', address: null, userAgent: null });
}

function subscribing(
  customerKey: string,
  sale: NativeSale,
): (scene: Scene, tx: Transaction) => Promise<Decision> {
  const { key: planKey, version: planVersion, quantity, couponCode } = sale;
  return creation({ customerKey, planKey, planVersion, quantity, couponCode }, chosenPlan);
}

async function packFor(runtime: Runtime, sale: NativeSale): Promise<CatalogPack> {
  if (sale.couponCode !== null)
    throw rejection('INVALID', ['input', 'couponCode'], 'No coupon applies to a pack.');
  const pack = (await catalogOf(runtime)).pack(sale.key);
  if (pack?.version === sale.version) return pack;
  throw rejection('CONFLICT', ['input', 'packKey'], 'This pack has just changed. Look at it again.');
}

/** Starts the subscription, or invoices the pack. The same request again does nothing. */
export async function sellNatively(
  runtime: Runtime,
  request: RepeatableRequest,
  sale: NativeSale,
): Promise<void> {
  const { customerKey } = request;
  if (sale.kind !== 'PACK') {
    await perform(buyerContext(runtime, customerKey), request, subscribing(customerKey, sale));
    return;
  }
  const pack = await packFor(runtime, sale);
  await withPaymentMethodCheck(runtime, customerKey, (check) =>
    runtime.database.write((tx) =>
      once(runtime, tx, request, async () => {
        await check(tx);
        return (await sellPack(runtime, tx, { customerKey, pack, quantity: sale.quantity ?? 1 })).purchaseId;
      }),
    ),
  );
}

class Rehearsed extends Error {
  constructor(readonly contracts: Contract[]) {
    super('The write was only a rehearsal.');
  }
}

/** What the sale would cost. It throws whatever would refuse it, so that nobody saves a card for nothing. */
async function rehearse(
  runtime: Runtime,
  customerKey: string,
  sale: NativeSale,
): Promise<{ currency: string; costsNow: boolean; costsEver: boolean }> {
  if (sale.kind === 'PACK')
    return { currency: (await packFor(runtime, sale)).currency ?? '', costsNow: true, costsEver: true };
  const request = { operation: 'checkoutCreate', customerKey, input: {} };
  const outcome = await perform(buyerContext(runtime, customerKey), request, async (scene, tx) => {
    throw new Rehearsed((await subscribing(customerKey, sale)(scene, tx)).saved);
  }).catch((error: unknown) => error);
  const contract = outcome instanceof Rehearsed ? outcome.contracts[0] : undefined;
  if (!contract) throw outcome;
  const priced = itemsOf(contract).filter(({ card }) => !isFree(card));
  const costsNow = priced.some(({ from }) => from <= contract.startsAt);
  return { currency: contract.currency, costsNow, costsEver: priced.length > 0 };
}

/** Opens a page that saves a payment method, if the sale needs one that the customer lacks. */
export async function cardPageFor(
  runtime: Runtime,
  customerKey: string,
  sale: NativeSale,
  trip: Trip,
): Promise<{ provider: ProviderName; id: string; url: string | null } | null> {
  const terms = await termsFor(runtime.database.read, customerKey);
  const { pages } = appOf(terms);
  if (!pages) return null;
  const { currency, costsNow, costsEver } = await rehearse(runtime, customerKey, sale);
  const { requirePaymentMethod, collectionMethod } = terms.workflow;
  const needsOne = requirePaymentMethod ? costsEver : costsNow && collectionMethod === 'CHARGE_AUTOMATICALLY';
  if (!needsOne || (await hasPaymentMethod(runtime, customerKey))) return null;
  return {
    provider: pages.provider,
    ...(await pages.collectPaymentMethod(runtime, customerKey, currency, trip)),
  };
}
