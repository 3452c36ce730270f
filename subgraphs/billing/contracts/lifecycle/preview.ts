import { Rejection } from '../../../../platform/errors.js';
import { sum } from '../../../../platform/money/decimal.js';
import { money } from '../../../../platform/money/money.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { netOf } from '../../invoicing/lines.js';
import { previewOrder } from '../../invoicing/pending/gathering.js';
import type { Ledger } from '../engine/ledger.js';
import { gather, type Gathered } from '../renewal/gather.js';
import { contractsAt, positionOf } from '../renewal/position.js';
import type { SubscriptionChangePreview } from '../types.js';
import { requireManager } from './access.js';
import { requireContract, type UseCase } from './action.js';

/** The invoice that a use case would bring about, from the same code that would bill it. It writes nothing. */
export async function preview<Input extends { id: string }>(
  { runtime, caller }: Context,
  input: Input,
  decide: UseCase<Input>,
): Promise<SubscriptionChangePreview> {
  const { id } = input;
  const reader = runtime.database.read;
  try {
    const contract = await requireContract(reader, caller, id, ['input', 'id']);
    const { customerKey, currency } = contract;
    requireManager(caller, customerKey);
    const position = await positionOf(reader, customerKey, runtime.clock.now());
    const now = Math.max(runtime.clock.now(), position.billedThrough);
    const { at, saved, dropped } = await decide(
      { runtime, caller, reader, catalog: await catalogOf(runtime), now },
      contract,
      input,
    );

    const others = (await contractsAt(reader, position)).filter(
      (other) => !saved.some((each) => each.id === other.id),
    );
    const dueAt = (when: Instant, billedBefore?: Ledger[]): Promise<Gathered> =>
      gather(
        runtime,
        reader,
        position,
        [...others, ...saved],
        { at: when, awaitsUsage: false },
        billedBefore,
      );
    const hasInvoicesBetween = at > Math.max(now, position.nextBoundary ?? at);
    const due =
      saved.length > 0 ? await dueAt(at, hasInvoicesBetween ? (await dueAt(at - 1)).ledgers : []) : null;
    const lines = due?.batches.find((batch) => batch.currency === currency)?.lines ?? [];
    const amounts = lines.map(netOf);
    return {
      effectiveAt: at,
      charges: money(sum(amounts.filter((amount) => amount.gt(0))), currency),
      credits: money(sum(amounts.filter((amount) => amount.lt(0))).abs(), currency),
      invoice: lines.length > 0 ? await previewOrder(runtime, { customerKey, currency, lines }) : null,
      droppedAddons: dropped?.addons ?? [],
      droppedSeats: dropped?.seats ?? 0,
      droppedCouponCode: dropped?.couponCode,
      userErrors: [],
    };
  } catch (error) {
    if (error instanceof Rejection) return { userErrors: error.problems };
    throw error;
  }
}
