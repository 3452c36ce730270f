import { unique } from '../../../platform/collections.js';
import type { Problem } from '../../../platform/errors.js';
import { mirroredId, type ProviderName } from '../../../platform/ids.js';
import { isPlan, type OfferFlaw, providerOffer, type Sellable } from '../../../platform/pricing/offers.js';
import type { SoldAs } from '../../../platform/pricing/plans.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MissingSellerSettingsDocument } from '../operations.generated.js';
import { readSaleTerms } from './sale-terms.js';

/** A plan or pack, and where it is in a document. */
export interface Listed {
  item: Sellable;
  path: readonly string[];
}

interface Cause {
  code: string;
  reason: string;
}

const FLAWS: Record<OfferFlaw, Cause> = {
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
  const missing = await missingSettings(runtime, unique(entries.map(({ provider }) => provider)));
  return offered.flatMap(({ item, entry, path }) => {
    const warning = (field: keyof SoldAs, { code, reason }: Cause): Problem => ({
      code,
      field: [...path, field],
      message: `${subjectOf(item, entry)}, but ${reason}.`,
    });
    const ways = terms[mirroredId(entry.provider, entry.externalId)] ?? [];
    const flaws = unique(ways.flatMap((way) => providerOffer(item, entry, way).flaw ?? []));
    const variable = missing.get(entry.provider);
    return [
      ...(variable
        ? [warning('provider', { code: 'OFFER_NOT_CONFIGURED', reason: `${variable} is not set` })]
        : []),
      ...flaws.map((flaw) => warning('externalId', FLAWS[flaw])),
    ];
  });
}

/** A change that is saved must not fail for want of a warning, so none is missing while billing is down. */
async function missingSettings(
  { peers, logger }: Runtime,
  providers: ProviderName[],
): Promise<Map<ProviderName, string | null | undefined>> {
  try {
    const { missingSellerSettings } = await peers.request('billing', MissingSellerSettingsDocument, {
      providers,
    });
    return new Map(providers.map((provider, index) => [provider, missingSellerSettings[index]]));
  } catch (err) {
    logger.warn({ err }, "The providers' settings could not be checked");
    return new Map();
  }
}

function subjectOf(item: Sellable, { provider, externalId }: SoldAs): string {
  return `The ${isPlan(item) ? 'plan' : 'pack'} "${item.key}" is offered as "${externalId}" at ${provider.toLowerCase()}`;
}
