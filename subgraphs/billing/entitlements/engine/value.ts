import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Period } from '../../../../platform/time/instant.js';

export type EntitlementType = 'BOOLEAN' | 'STATIC' | 'METERED';

/** What a customer may do with a feature at one instant. The quantities are null unless it is metered. */
export interface EntitlementValue {
  type: EntitlementType | null;
  hasAccess: boolean;
  balance: DecimalText | null;
  usage: DecimalText | null;
  overage: DecimalText | null;
  /** The balance and what has been burnt in this usage period. */
  totalAvailable: DecimalText | null;
  currentUsagePeriod: Period | null;
}
