import type { DecimalText } from '../money/decimal.js';
import type { Duration } from '../time/duration.js';
import type { Described } from './meters.js';
import type { SoldAs } from './plans.js';
import type { Version } from './versions.js';

/** A top-up of a metered feature that is bought once. */
export interface PackDefinition extends Described {
  key: string;
  featureKey: string;
  /** What one pack grants. */
  amount: DecimalText;
  /** From the payment. Null is never. */
  expiresAfter: Duration | null;
  /** What Tollgraph itself invoices for one. It and `currency` are null where only providers sell it. */
  price: DecimalText | null;
  currency: string | null;
  soldAs: SoldAs[];
}

/** Each change makes a version, so that a purchase always gives what the pack was when it was paid. */
export type CatalogPack = PackDefinition & Version;
