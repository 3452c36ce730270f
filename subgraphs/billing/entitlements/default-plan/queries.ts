import { compare } from '../../../../platform/collections.js';
import { PROVIDER_NAMES, mirroredId } from '../../../../platform/ids.js';
import { type Context, rowLoader, rowsLoader } from '../../../../platform/subgraph/context.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeCustomer } from '../../customers/access.js';
import { purchases } from '../../records/purchases/tables.js';
import { isFree, mainPlanOf } from '../../records/subscriptions/plans.js';
import { subscriptionView } from '../../records/subscriptions/queries.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import type { Plan } from '../../records/subscriptions/types.js';
import { isLive } from '../engine/timeline.js';
import { purchaseIdOf } from '../sources/purchases.js';
import { holdings } from './tables.js';

const loadHoldings = rowsLoader(holdings, 'customerKey');
const loadSubscriptions = rowsLoader(subscriptions, 'customerKey');
const loadPurchase = rowLoader(purchases, 'id');

interface Candidate {
  id: string;
  plan: Plan | null;
  isPaid: boolean;
  since: Instant;
}

/** Of several, a catalog plan comes before a provider's own, then a paid one before a free one, then the newest. */
export async function currentPlanOf(context: Context, customerKey: string): Promise<Plan | null> {
  if (!maySeeCustomer(context.caller, customerKey)) return null;
  const { runtime } = context;
  const now = runtime.clock.now();
  const held = (await loadHoldings(context, customerKey)).filter(({ periods }) =>
    periods.some((period) => isLive(period, now)),
  );
  const defaultPlan = held.length === 0 && (await catalogOf(runtime)).defaultPlan(now);
  if (defaultPlan) return { id: defaultPlan.id };

  const bought = await Promise.all(
    held.flatMap(({ id }) => purchaseIdOf(id) ?? []).map((id) => boughtWith(context, id)),
  );
  const candidates = [...(await subscribedBy(context, customerKey)), ...bought.flat()].sort(
    (left, right) =>
      rankOf(right) - rankOf(left) ||
      Number(right.isPaid) - Number(left.isPaid) ||
      right.since - left.since ||
      compare(left.id, right.id),
  );
  return candidates[0]?.plan ?? null;
}

function rankOf({ plan }: Candidate): number {
  if (!plan) return 0;
  return PROVIDER_NAMES.some((provider) => plan.id.startsWith(mirroredId(provider, ''))) ? 1 : 2;
}

async function subscribedBy(context: Context, customerKey: string): Promise<Candidate[]> {
  const views = (await loadSubscriptions(context, customerKey)).map((row) =>
    subscriptionView(context.runtime, row),
  );
  return Promise.all(
    views
      .filter(({ grantsAccess }) => grantsAccess)
      .map(async (view) => ({
        id: view.id,
        plan: await mainPlanOf(context, view),
        isPaid: view.row.terms.items.some((item, index) => view.items[index]?.grantsAccess && !isFree(item)),
        since: view.startedAt ?? 0,
      })),
  );
}

/** Every member sees the plan, though only admins see the purchase. */
async function boughtWith(context: Context, id: string): Promise<Candidate[]> {
  const row = await loadPurchase(context, id);
  if (!row || row.provider === 'NATIVE') return [];
  const { provider, details } = row;
  const catalog = await catalogOf(context.runtime);
  return details.items.flatMap(({ planRefs }) => {
    const plan = catalog.soldPlan(provider, planRefs, context.runtime.clock.now());
    return plan ? [{ id, plan: { id: plan.id }, isPaid: true, since: details.paidAt ?? 0 }] : [];
  });
}
