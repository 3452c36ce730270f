import { createContext, useContext } from 'react';
import type { Pricing } from '../shapes.js';
import type { Session } from './session.js';
import type { Store } from './store.js';
import type { Words } from './words.js';

export interface PricingState {
  pricing?: Pricing;
  error?: Error;
  isAsking?: boolean;
}

export interface Settings {
  /** Of numbers, money and dates. By default it is the browser's. */
  locale?: string;
  /** Replaces any of the components' words. */
  words?: Partial<Words>;
  /** Where a paywall and the billing panel send those who want another plan. */
  pricingUrl?: string;
}

export interface Shared extends Settings {
  session: Session;
  pricing: Store<PricingState>;
}

export const SharedContext = createContext<Shared | null>(null);

export function useShared(): Shared {
  const shared = useContext(SharedContext);
  if (!shared) throw new Error('This needs a <TollgraphProvider> above it.');
  return shared;
}
