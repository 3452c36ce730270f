import { hasScope } from '../../../../platform/access/caller.js';
import type { Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { NEWEST_FIRST } from '../../records/columns.js';
import { type AggregationFailureRow, aggregationFailures } from './tables.js';
import type { AggregationFailure } from './types.js';

const loadRow = rowLoader(aggregationFailures, 'id');

export async function loadAggregationFailure(
  context: Context,
  id: string | undefined,
): Promise<AggregationFailure | null> {
  const row =
    id === undefined || !hasScope(context.caller, 'billing:read') ? null : await loadRow(context, id);
  return row && viewOf(row);
}

/** For backends only. */
export function listAggregationFailures(
  context: Context,
  args: PageArgs,
): Promise<Connection<AggregationFailure>> {
  return loadPage(context, args, {
    table: aggregationFailures,
    where: {},
    orderBy: NEWEST_FIRST,
    toNode: viewOf,
  });
}

function viewOf({ id, provider, details }: AggregationFailureRow): AggregationFailure {
  return { samples: [], ...details, id, provider };
}
