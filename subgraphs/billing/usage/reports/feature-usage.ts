import { type Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { type Context, defineLoader } from '../../../../platform/subgraph/context.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeCustomer } from '../../customers/access.js';
import { measureWindows, type UsageWindows } from '../measure.js';
import { rangeOf } from '../rollups/walk.js';
import { mayReadMeter, periodOf, windowsOf } from './request.js';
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
  const meter = (await catalogOf(runtime)).meterOf(featureKey);
  if (!meter || !maySeeCustomer(caller, customerKey) || !mayReadMeter(caller, meter.slug)) return null;
  const windows = await windowsOf(context, range);
  const period = rangeOf(windows);
  const figuresIn = (boundaries: UsageWindows['windows']): Promise<Decimal[]> =>
    loadFigures(context, { customerKey, featureKey, windows: boundaries });
  const [values, whole] = await Promise.all([
    figuresIn(windows),
    windows.length > 2 ? figuresIn([period.from, period.to]) : null,
  ]);
  return {
    period,
    total: (whole ?? values)[0] ?? ZERO,
    rows: values.map((value, index) => ({ period: periodOf(windows, index), groups: {}, value })),
  };
}
