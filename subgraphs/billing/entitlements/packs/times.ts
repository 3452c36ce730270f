import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../platform/text.js';
import { merged } from '../engine/spans.js';
import type { Source } from '../engine/timeline.js';
import { recompute } from '../save.js';
import { sourcesOfFeature } from '../sources/larger-past.js';
import { changeOwner } from '../sources/save.js';
import { firstDifferences } from '../sources/stored.js';
import { type EntitlementKey, grants, idOf, owners } from '../tables.js';

/** Grants wait while a customer has no metered source. So packs bring one, with no allowance, for as long as any lasts. */
export async function followPackTimes(
  runtime: Runtime,
  tx: Transaction,
  { customerKey, featureKey }: EntitlementKey,
): Promise<void> {
  const bought = (await tx.find(grants, { customerKey, featureKey })).filter(({ terms }) => terms.bought);
  const times = merged(bought.map(({ terms, endsAt }) => ({ from: terms.effectiveAt, to: endsAt })));
  const id = `packs:${sha256(idOf({ customerKey, featureKey }))}`;
  const otherSources = async (): Promise<Source[]> =>
    sourcesOfFeature(await tx.find(owners, { customerKey }), featureKey).filter(
      ({ kind }) => kind !== 'PACK',
    );
  const before = await otherSources();
  await changeOwner(runtime, tx, { id, provider: 'NATIVE', customerKey }, () => ({
    sources: times.map((time) => ({
      ...time,
      kind: 'PACK',
      featureKey,
      terms: {
        type: 'METERED',
        allowance: null,
        priority: 1,
        isSoftLimit: false,
        preserveOverage: false,
        usagePeriod: null,
      },
    })),
  }));
  // A pack brings back a larger allowance from earlier in its usage period.
  const changedAt = firstDifferences(before, await otherSources()).get(featureKey);
  if (changedAt !== undefined) await recompute(runtime, tx, { customerKey, featureKey }, changedAt);
}
