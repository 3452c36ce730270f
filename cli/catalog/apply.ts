import { CatalogApplyDocument, type CatalogApplyMutation } from '../commands/catalog.generated.js';
import type { Graph } from '../connect.js';
import type { CatalogFile, LocatedProblem } from './file.js';

export interface CatalogOutcome {
  changes: NonNullable<CatalogApplyMutation['catalogApply']['changes']>;
  /** With any, nothing was changed. */
  problems: LocatedProblem[];
  warnings: LocatedProblem[];
}

export async function applyCatalog(graph: Graph, file: CatalogFile, dryRun = false): Promise<CatalogOutcome> {
  const { catalogApply } = await graph(CatalogApplyDocument, { document: file.document, dryRun });
  return {
    changes: catalogApply.changes ?? [],
    problems: file.locate(catalogApply.userErrors),
    warnings: file.locate(catalogApply.warnings ?? []),
  };
}
