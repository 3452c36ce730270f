import { type Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { type Context, defineLoader } from '../../../../platform/subgraph/context.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeCustomer } from '../../customers/access.js';
import { countsAtEnds } from '../counts.js';
import { measureWindows, type UsageWindows } from '../measure.js';
import { rangeOf } from '../rollups/walk.js';
import { mayReadFeature, periodOf, windowsOf } from './request.js';
import type { FeatureUsageArgs, UsageReport } from './types.js';

const loadFigures = defineLoader<UsageWindows, Decimal[]>(async (context, requests) => {
  const runtime = chargingReads(context);
  const measured = await measureWindows(runtime, runtime.database.read, await catalogOf(runtime), requests);
  return measured.map(({ figures }) => figures);
});

/** A feature's usage as its balance and invoice count it, with a row for every window. */
export async function loadFeatureUsage(
  context: Context,
  customerKey: string,
  { featureKey, ...range }: FeatureUsageArgs,
): Promise<UsageReport | null> {
  const { caller, runtime } = context;
  const catalog = await catalogOf(runtime);
  if (!catalog.feature(featureKey) || !maySeeCustomer(caller, customerKey)) return null;
  if (!mayReadFeature(caller, catalog, featureKey)) return null;
  const windows = await windowsOf(context, range);
  if (catalog.aggregationOf(featureKey) === null) {
    const counts = await countsAtEnds(chargingReads(context).database.read, {
      customerKey,
      featureKey,
      windows,
    });
    return counts && reportOf(windows, counts, counts.at(-1));
  }
  const period = rangeOf(windows);
  const figuresIn = (boundaries: UsageWindows['windows']): Promise<Decimal[]> =>
    loadFigures(context, { customerKey, featureKey, windows: boundaries });
  const [values, whole] = await Promise.all([
    figuresIn(windows),
    windows.length > 2 ? figuresIn([period.from, period.to]) : null,
  ]);
  return reportOf(windows, values, (whole ?? values)[0]);
}

function reportOf(windows: UsageWindows['windows'], values: readonly Decimal[], total = ZERO): UsageReport {
  return {
    period: rangeOf(windows),
    total,
    rows: values.map((value, index) => ({ period: periodOf(windows, index), groups: {}, value })),
  };
}
