import { unique } from '../../../platform/collections.js';
import type { Problem } from '../../../platform/errors.js';
import { mirroredId } from '../../../platform/ids.js';
import { isPlan, type OfferFlaw, providerOffer, type Sellable } from '../../../platform/pricing/offers.js';
import type { SoldAs } from '../../../platform/pricing/plans.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { readSaleTerms } from './sale-terms.js';

/** A plan or pack, and where it is in a document. */
export interface Listed {
  item: Sellable;
  path: readonly string[];
}

const FLAWS: Record<OfferFlaw, { code: string; reason: string }> = {
  UNKNOWN: {
    code: 'OFFER_UNKNOWN',
    reason: 'the provider has not told of it, so it has no price. Check the id, and run `tollgraph sync`',
  },
  ARCHIVED: { code: 'OFFER_ARCHIVED', reason: 'the provider has archived it' },
  RECURRING_PACK: { code: 'OFFER_RECURS', reason: 'it renews, and a pack is paid once' },
  NO_PRICE: {
    code: 'OFFER_HAS_NO_PRICE',
    reason: 'the product has no recurring price on sale. Name a one-time price by its own id',
  },
};

/** Tells of each entry with `checkout: true` that nobody could buy. */
export async function offerWarnings(runtime: Runtime, listed: readonly Listed[]): Promise<Problem[]> {
  const offered = listed.flatMap(({ item, path }) =>
    item.soldAs.flatMap((entry, index) =>
      entry.checkout ? { item, entry, path: [...path, 'soldAs', String(index)] } : [],
    ),
  );
  if (offered.length === 0) return [];
  const entries = offered.map(({ entry }) => entry);
  const terms = await readSaleTerms(runtime.database.read, entries);
  return offered.flatMap(({ item, entry, path }) => {
    const ways = terms[mirroredId(entry.provider, entry.externalId)] ?? [];
    return unique(ways.flatMap((way) => providerOffer(item, entry, way).flaw ?? [])).map((flaw) => ({
      code: FLAWS[flaw].code,
      field: [...path, 'externalId'],
      message: `${subjectOf(item, entry)}, but ${FLAWS[flaw].reason}.`,
    }));
  });
}

function subjectOf(item: Sellable, { provider, externalId }: SoldAs): string {
  return `The ${isPlan(item) ? 'plan' : 'pack'} "${item.key}" is offered as "${externalId}" at ${provider.toLowerCase()}`;
}
