import type { RateCard } from '../../../platform/pricing/rate-cards.js';
import type { CatalogEditor } from '../changes/editor.js';

/** Names each plan and add-on, on sale or yet to be, with such a card for the feature, and each pack of it. */
export function holdersOf(
  { plans, addons, packs }: CatalogEditor,
  featureKey: string,
  counts: (card: RateCard) => boolean = () => true,
): string[] {
  const hasIt = ({ rateCards }: { rateCards: RateCard[] }): boolean =>
    rateCards.some((card) => card.featureKey === featureKey && counts(card));
  return [
    ...plans.unarchived.filter(({ phases }) => phases.some(hasIt)).map((plan) => plans.describe(plan)),
    ...addons.unarchived.filter(hasIt).map((addon) => addons.describe(addon)),
    ...packs.unarchived
      .filter((pack) => pack.featureKey === featureKey)
      .map(({ key }) => `the pack "${key}"`),
  ];
}

/** The credit pools that pay for a feature. */
export function poolsPayingFor({ features }: CatalogEditor, featureKey: string): string[] {
  return [...features.values()]
    .filter(({ pays }) => pays?.some((member) => member.featureKey === featureKey))
    .map(({ key }) => key);
}
