import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { lockMetered, reviewKey, reviewNotBefore } from '../change.js';
import { recompute } from '../save.js';
import { resets, turnResets } from '../tables.js';
import { nextTurn } from '../turns.js';
import type { EntitlementResetInput } from './types.js';

/** While no usage is stamped at its instant, a second reset there replaces the first. */
export function resetEntitlement(runtime: Runtime, input: EntitlementResetInput): Promise<void> {
  const { customerKey, featureKey } = input;
  const review = new InputReview(['input']);
  reviewKey(review, input);
  review.conclude();

  return runtime.database.write(async (tx) => {
    const { row, now, periodStart } = await lockMetered(runtime, tx, input);
    const at = input.effectiveAt ?? now;
    review.check(at <= now, 'effectiveAt', "A reset can't be in the future.");
    reviewNotBefore(review, 'effectiveAt', at, periodStart);
    review.conclude();

    const turn = await nextTurn(runtime, tx, row, now, input.effectiveAt);
    const reset = {
      customerKey,
      featureKey,
      at,
      retainAnchor: input.retainAnchor ?? false,
      preserveOverage: input.preserveOverage ?? null,
    };
    if (turn) tx.save(turnResets, { ...reset, ...turn });
    else tx.save(resets, reset);
    // Other resets are announced because the period's start moves.
    if (turn && at === periodStart) {
      const event = { topic: 'billing', type: 'entitlement.reset', audience: 'members' } as const;
      runtime.events.append(tx, { ...event, ownerKey: customerKey, refs: { featureKey } });
    }
    await recompute(runtime, tx, input, at);
  });
}
