import { json, key } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';

export interface GrantedPack {
  /** The version that was bought. It stays, whatever the catalog says later. */
  packId: string;
  /** Those of the items that bought it. */
  planRefs: string[];
  grantId: string;
}

/** The grants that each purchase has made. */
export const packPurchases = defineTable(
  'pack_purchases',
  { id: key(), customerKey: key(), packs: json<GrantedPack[]>() },
  { primary: ['id'] },
  byCustomer,
);

export type PackPurchaseRow = RowOf<typeof packPurchases>;
