/** The lists of a catalog document, in the order of dependence. */
export const DOCUMENT_PARTS = ['meters', 'features', 'addons', 'plans', 'packs', 'coupons'] as const;

export const MAX_ENTRIES = 2000;
