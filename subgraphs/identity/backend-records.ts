import type { Table } from '../../platform/database/table.js';
import { containsWords, type OrderBy, type Where } from '../../platform/database/where.js';
import type { Connection } from '../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../platform/subgraph/context.js';
import { loadPage } from '../../platform/subgraph/pages.js';
import { isBackend } from './access.js';
import type { SearchArgs } from './base-types.js';
import { type IdentityRecord, NEWEST_FIRST } from './records.js';

type SearchableRecord = IdentityRecord<unknown> & { search: string };

export interface BackendRecords<Row, View> {
  load(context: Context, id: string | undefined): Promise<View | null>;
  list(context: Context, args: SearchArgs, where?: Where<Row>): Promise<Connection<View>> | null;
}

/** The queries of a kind of object that only backends may see. */
export function backendRecords<Row extends SearchableRecord, View>(
  table: Table<Row>,
  viewOf: (row: Row) => View,
): BackendRecords<Row, View> {
  const loadRow = rowLoader(table, 'id');
  return {
    async load(context, id) {
      const row = id !== undefined && isBackend(context.caller) ? await loadRow(context, id) : null;
      return row && !row.deleted ? viewOf(row) : null;
    },
    list(context, args, where) {
      if (!isBackend(context.caller)) return null;
      return loadPage(context, args, {
        table,
        where: {
          ...where,
          deleted: false,
          $and: containsWords(args.search),
        } as Where<Row>,
        orderBy: NEWEST_FIRST as OrderBy<Row>,
        toNode: viewOf,
      });
    },
  };
}
