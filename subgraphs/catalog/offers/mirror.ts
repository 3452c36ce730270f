import type { ProviderName } from '../../../platform/ids.js';
import type { NewEvent } from '../../../platform/runtime/events/event-log.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Change, Projector } from '../../../platform/work/mirror/mirror.js';
import type { BenefitData, PlanData, PriceData } from '../../../providers/facts/catalog.js';
import { lookupKeysOf } from '../../../providers/facts/lookup-keys.js';
import { saveMirroredPlan } from '../plans/mirrored.js';
import { offerBenefits, offerPrices, priceLookupKeys } from './tables.js';

export const planProjector: Projector = {
  kinds: ['plan'],
  project(runtime, tx, changes: Change<PlanData>[]) {
    for (const { id, provider, before, after } of changes) {
      // Old subscriptions still point at a deleted plan, so it stays, archived.
      saveMirroredPlan(tx, id, provider, after.deleted ? { ...after.data, isArchived: true } : after.data);
      runtime.events.append(tx, eventOf(before ? 'plan.updated' : 'plan.created', provider, { planId: id }));
    }
  },
};

export const priceProjector: Projector = {
  kinds: ['price'],
  async project(runtime, tx, changes: Change<PriceData>[]) {
    for (const { id, provider, before, after } of changes) {
      const { planId } = after.data;
      const data = after.deleted ? { ...after.data, isArchived: true } : after.data;
      if (planId === undefined) await tx.delete(offerPrices, { id });
      else tx.save(offerPrices, { id, planId, data });
      runtime.events.append(
        tx,
        eventOf(before ? 'price.updated' : 'price.created', provider, { priceId: id, planId }),
      );
      for (const lookupKey of lookupKeysOf(data)) {
        if (await tx.findOne(priceLookupKeys, { priceId: id, lookupKey })) continue;
        tx.save(priceLookupKeys, { priceId: id, lookupKey });
        runtime.events.append(tx, {
          ...eventOf('price.key_added', provider, { priceId: id }),
          audience: 'internal',
        });
      }
    }
  },
};

export const benefitProjector: Projector = {
  kinds: ['benefit'],
  async project(runtime, tx, changes: Change<BenefitData>[]) {
    for (const { id, provider, before, after } of changes) {
      if (after.deleted) await tx.delete(offerBenefits, { id });
      else tx.save(offerBenefits, { id, data: after.data });
      const type = after.deleted ? 'benefit.deleted' : before ? 'benefit.updated' : 'benefit.created';
      runtime.events.append(tx, eventOf(type, provider, { benefitId: id }));
    }
  },
};

function eventOf(type: EventType<'catalog'>, provider: ProviderName, refs: NewEvent['refs']): NewEvent {
  return { topic: 'catalog', type, provider, audience: 'backends', refs };
}
