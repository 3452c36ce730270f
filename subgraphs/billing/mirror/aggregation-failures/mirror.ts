import type { Change, Projector } from '../../../../platform/work/mirror/mirror.js';
import type { AggregationFailureData } from '../../../../providers/facts/billing.js';
import { aggregationFailures } from './tables.js';

export const aggregationFailureProjector: Projector = {
  kinds: ['aggregationFailure'],
  project(runtime, tx, changes: Change<AggregationFailureData>[]) {
    for (const { id, provider, before, after } of changes) {
      tx.save(aggregationFailures, {
        id,
        provider,
        createdAt: after.data.createdAt ?? 0,
        details: after.data,
      });
      if (before) continue;
      runtime.events.append(tx, {
        topic: 'billing',
        type: 'usage.aggregation_failed',
        provider,
        audience: 'backends',
        refs: { aggregationFailureId: id },
      });
    }
  },
};
