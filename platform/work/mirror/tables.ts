import { json, key, word } from '../../database/columns.js';
import { defineTable, type RowOf } from '../../database/table.js';
import type { ProviderName } from '../../ids.js';
import type { Copy } from './copies.js';

/** The copies that decide each mirrored object. Each kind is written by exactly one subgraph. */
export const mirroredObjects = defineTable(
  'mirrored_objects',
  { kind: word(), id: key(), provider: word<ProviderName>(), copies: json<Copy[]>() },
  { primary: ['kind', 'id'] },
);

export type MirroredObject = RowOf<typeof mirroredObjects>;

/** The deliveries that a rebuild has found to decide each object. The copies have versions, and no data. */
export const rebuildLeads = defineTable(
  'rebuild_leads',
  { runId: word(), kind: word(), id: key(), provider: word<ProviderName>(), copies: json<Copy[]>() },
  { primary: ['runId', 'kind', 'id'] },
);

export type RebuildLead = RowOf<typeof rebuildLeads>;
