import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { pageOf } from '../../../platform/subgraph/pages.js';
import type { ArchivableArgs } from '../base-types.js';
import { loadCatalog } from '../snapshot/queries.js';
import type { Meter } from './types.js';

/** Reading usage takes knowing the meters. */
export const meterReader = backend('catalog:read', 'billing:read');

export async function loadMeter(context: Context, slug: string | null | undefined): Promise<Meter | null> {
  return slug != null && meterReader.admits(context.caller) ? (await loadCatalog(context)).meter(slug) : null;
}

export async function listMeters(context: Context, args: ArchivableArgs): Promise<Connection<Meter>> {
  const { meters } = await loadCatalog(context);
  return pageOf(
    context,
    args,
    args.includeArchived ? meters : meters.filter(({ archivedAt }) => archivedAt === null),
  );
}
