import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime.js';
import { lockMetered, reviewKey, reviewNotBefore } from '../change.js';
import { recompute } from '../save.js';
import { resets } from '../tables.js';
import type { EntitlementResetInput } from './types.js';

/** A second reset at the same instant replaces the first. */
export function resetEntitlement(runtime: Runtime, input: EntitlementResetInput): Promise<void> {
  const { customerKey, featureKey } = input;
  const review = new InputReview(['input']);
  reviewKey(review, input);
  review.conclude();

  return runtime.database.write(async (tx) => {
    const { now, periodStart } = await lockMetered(runtime, tx, input);
    const at = input.effectiveAt ?? now;
    review.check(at <= now, 'effectiveAt', "A reset can't be in the future.");
    reviewNotBefore(review, 'effectiveAt', at, periodStart);
    review.conclude();

    tx.save(resets, {
      customerKey,
      featureKey,
      at,
      retainAnchor: input.retainAnchor ?? false,
      preserveOverage: input.preserveOverage ?? null,
    });
    await recompute(runtime, tx, input, at);
  });
}
