import { chunksOf } from '../../platform/collections.js';
import type { Graph } from '../connect.js';
import type { KeyLine, LineProblem } from './file.js';
import { ApiKeysImportDocument } from './operations.generated.js';

/** Keeps a request of the longest keys and descriptions under the default size limit. */
const BATCH_SIZE = 500;

export interface ImportReport {
  imported: number;
  skipped: number;
  problems: LineProblem[];
}

/** Checks every batch before it writes any, so that a bad line near the end imports nothing. */
export async function importKeyLines(
  graph: Graph,
  lines: readonly KeyLine[],
  { bucket, dryRun = false }: { bucket?: string; dryRun?: boolean },
): Promise<ImportReport> {
  const checked = await sendBatches(graph, lines, bucket, true);
  if (checked.problems.length > 0) return { ...checked, imported: 0, skipped: 0 };
  return dryRun ? checked : sendBatches(graph, lines, bucket, false);
}

async function sendBatches(
  graph: Graph,
  lines: readonly KeyLine[],
  bucket: string | undefined,
  dryRun: boolean,
): Promise<ImportReport> {
  const report: ImportReport = { imported: 0, skipped: 0, problems: [] };
  for (const batch of chunksOf(lines, BATCH_SIZE)) {
    const input = { keys: batch.map(({ key }) => key), bucket, dryRun };
    const { importedCount, skippedCount, userErrors } = (await graph(ApiKeysImportDocument, { input }))
      .apiKeysImport;
    report.imported += importedCount ?? 0;
    report.skipped += skippedCount ?? 0;
    for (const { field, message } of userErrors) {
      const line = batch[Number(field?.[2])]?.line;
      if (line === undefined) throw new Error(message);
      report.problems.push({ line, message });
    }
    if (!dryRun && userErrors.length > 0) break;
  }
  return report;
}
