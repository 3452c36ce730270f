import { operations } from '../gateway/operations/index.js';
import type { Subgraph } from '../platform/subgraph/subgraph.js';
import { billing } from '../subgraphs/billing/index.js';
import { catalog } from '../subgraphs/catalog/index.js';
import { identity } from '../subgraphs/identity/index.js';

export const subgraphs: readonly Subgraph[] = [identity, catalog, billing, operations];
