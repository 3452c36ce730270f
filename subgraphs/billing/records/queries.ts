import type { Caller } from '../../../platform/access/caller.js';
import type { Table } from '../../../platform/database/table.js';
import type { OrderBy, Where } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { NEWEST_FIRST, type RecordArgs } from './columns.js';

interface OwnedRecord {
  id: string;
  customerKey: string;
  createdAt: number;
}

interface RecordQueries<Row, View> {
  load: (context: Context, id: string | null | undefined) => Promise<View | null>;
  /** With no `owner`, for backends only. */
  list: (
    context: Context,
    args: RecordArgs & { status?: string | null },
    owner?: Partial<Row> & { customerKey: string },
  ) => Promise<Connection<View>> | null;
}

/** Makes the access-checked reads of one kind of record that belongs to a customer. */
export function recordQueries<Row extends OwnedRecord, View>(
  table: Table<Row>,
  maySee: (caller: Caller, customerKey: string) => boolean,
  viewOf: (row: Row) => View,
): RecordQueries<Row, View> {
  const loadRow = rowLoader(table, 'id');
  return {
    async load(context, id) {
      const row = id == null ? null : await loadRow(context, id);
      return row && maySee(context.caller, row.customerKey) ? viewOf(row) : null;
    },
    list(context, args, owner) {
      if (owner && !maySee(context.caller, owner.customerKey)) return null;
      return loadPage(context, args, {
        table,
        where: {
          ...owner,
          provider: args.provider ?? undefined,
          status: args.status ?? undefined,
        } as Where<Row>,
        orderBy: NEWEST_FIRST as OrderBy<Row>,
        toNode: viewOf,
      });
    },
  };
}
