import type { Provider } from '../provider.js';

/** Polar and Spaire: one implementation, two configurations. */
export const polarFamily: readonly Provider[] = [];
