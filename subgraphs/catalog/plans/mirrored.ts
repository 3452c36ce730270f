import type { Transaction } from '../../../platform/database/transaction.js';
import { externalIdOf, type ProviderName } from '../../../platform/ids.js';
import type { PlanData } from '../../../providers/facts/catalog.js';
import { plans } from './tables.js';

/** Lists a provider's plan in the catalog. It is private, so only its subscribers and backends see it. */
export function saveMirroredPlan(
  tx: Transaction,
  id: string,
  provider: ProviderName,
  offer: Partial<PlanData>,
): void {
  tx.save(plans, {
    id,
    provider,
    key: offer.slug ?? externalIdOf(id),
    version: 1,
    name: offer.name ?? null,
    description: offer.description ?? null,
    isPrivate: true,
    effectiveFrom: 0,
    effectiveTo: offer.isArchived ? 0 : null,
    announcedStatus: offer.isArchived ? 'ARCHIVED' : 'ACTIVE',
    definition: null,
    offer,
  });
}
