import type { Change, Projector } from '../../../platform/mirror/mirror.js';
import type { PlanData } from '../../../providers/facts/catalog.js';
import { saveMirroredPlan } from '../plans/mirrored.js';

export const planProjector: Projector = {
  kinds: ['plan'],
  project(runtime, tx, changes: Change<PlanData>[]) {
    for (const { id, provider, before, after } of changes) {
      // Old subscriptions still point at a deleted plan, so it stays, archived.
      saveMirroredPlan(tx, id, provider, after.deleted ? { ...after.data, isArchived: true } : after.data);
      const type = before ? 'plan.updated' : 'plan.created';
      runtime.events.append(tx, {
        topic: 'catalog',
        type,
        provider,
        audience: 'backends',
        refs: { planId: id },
      });
    }
  },
};
