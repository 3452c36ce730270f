import { defaultCustomerKey } from '../../../../platform/access/caller.js';
import { backend, enforce } from '../../../../platform/access/rules.js';
import { compare, getOrCreate, unique } from '../../../../platform/collections.js';
import { badInput } from '../../../../platform/errors.js';
import { matchesFilter, type StringFilter } from '../../../../platform/pricing/filters.js';
import type { CatalogMeter } from '../../../../platform/pricing/meters.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Budget } from '../../../../platform/subgraph/cost/budget.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import { sizeOf } from '../../../../platform/subgraph/cost/size.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeCustomer } from '../../customers/access.js';
import { subjectsOfCustomers } from '../../customers/subjects.js';
import { subjectKeys } from '../../customers/tables.js';
import { Total } from '../rollups/tally.js';
import { CONSUMER_LABEL, DISTINCT_LABEL, type Labels, SUBSCRIPTION_LABEL } from '../rollups/tree.js';
import { rangeOf, type Sink } from '../rollups/walk.js';
import { scanSeries } from '../series/scan.js';
import { seriesOfMeter, seriesOfTotals } from '../series/series.js';
import { mayReadMeter, periodOf, spendRows, windowsOf } from './request.js';
import type { MeterQueryArgs, UsageReport } from './types.js';

type Dimension = (labels: Labels, subject: string) => string | undefined;

interface Group {
  window: number;
  values: (string | null)[];
  total: Total;
}

const MAX_TERMS = 32;
const MAX_FILTER_CHARACTERS = 20_000;

const UNITS_PER_TALLY = 3;
const FILTER_CHARACTERS_PER_UNIT = 100;

/** Gives null for a meter or a customer that the caller may not read. */
export async function queryMeter(context: Context, args: MeterQueryArgs): Promise<UsageReport | null> {
  const { caller } = context;
  const customerKey = args.customerKey ?? defaultCustomerKey(caller);
  const meter = (await catalogOf(context.runtime)).meter(args.meterSlug);
  if (!meter || !mayReadMeter(caller, meter.slug)) return null;
  if (customerKey !== null && !maySeeCustomer(caller, customerKey)) return null;

  const windows = await windowsOf(context, args);
  const names = unique(args.groupBy ?? []);
  const filters = filtersOf(args);
  const used = [...names, ...filters.map(({ dimension }) => dimension)];
  if (revealsSubjects(meter, names, filters))
    enforce(backend('billing:read'), caller, 'Grouping by `subject`, or searching it,');
  const budget = budgetOfScan(context, customerKey);
  const runtime = chargingReads({ ...context, budget });
  const dimensionNamed = await dimensionsOf(runtime, meter, customerKey, used);
  const groupings = names.map(dimensionNamed);
  const conditions = filters.map(({ dimension, ...filter }) => ({ read: dimensionNamed(dimension), filter }));

  const unitsPerTally = UNITS_PER_TALLY + names.length + sizeOf(filters) / FILTER_CHARACTERS_PER_UNIT;
  const groups = new Map<string, Group>();
  const total = new Total(meter.aggregation);
  const sink: Sink = {
    windows,
    add(window, tally, labels, subject) {
      budget.charge(unitsPerTally);
      if (!conditions.every(({ read, filter }) => matchesFilter(filter, read(labels, subject) ?? ''))) return;
      const values = groupings.map((read) => read(labels, subject) ?? null);
      const group = getOrCreate(groups, JSON.stringify([window, values]), () => {
        // Each window has been paid for once already.
        if (groups.size >= windows.length - 1) spendRows(context, 1);
        return { window, values, total: new Total(meter.aggregation) };
      });
      for (const sum of [group.total, total]) sum.add(tally, labels[DISTINCT_LABEL]);
    },
  };
  const { read } = runtime.database;
  const subjects =
    customerKey === null ? null : ((await subjectsOfCustomers(read, [customerKey])).get(customerKey) ?? []);
  const needsDimensions = used.some((name) => Object.hasOwn(meter.groupBy, name));
  const series = needsDimensions ? seriesOfMeter(meter) : seriesOfTotals(meter);
  await scanSeries(runtime, read, [{ series, subjects, sink }]);

  const rows = [...groups.values()].sort(inReportOrder).map(({ window, values, total: { value } }) => ({
    period: periodOf(windows, window),
    groups: Object.fromEntries(names.map((name, index) => [name, values[index] ?? null])),
    value,
  }));
  return { period: rangeOf(windows), total: total.value, rows };
}

/** Subject keys are for backends. Others may name one that they know, but a pattern or a bound would spell one out. */
function revealsSubjects(
  meter: CatalogMeter,
  names: readonly string[],
  filters: ReturnType<typeof filtersOf>,
): boolean {
  if (Object.hasOwn(meter.groupBy, 'subject')) return false;
  const searches = ({ eq, ne, in: listed, nin, and = [], or = [], ...rest }: StringFilter): boolean =>
    Object.keys(rest).length > 0 || [...and, ...or].some(searches);
  return (
    names.includes('subject') ||
    filters.some(({ dimension, ...filter }) => dimension === 'subject' && searches(filter))
  );
}

/** Enough for a dashboard. */
const UNCOUNTED_SCANS = 12;
const scansOfAll = new WeakMap<Context, number>();

/** A report on all customers is as large as the business. So a request's first few take turns, but have no limit. */
function budgetOfScan(context: Context, customerKey: string | null): Budget {
  const scans = scansOfAll.get(context) ?? 0;
  if (customerKey !== null || scans >= UNCOUNTED_SCANS) return context.budget;
  scansOfAll.set(context, scans + 1);
  return new Budget();
}

function filtersOf({ filters, groupBy }: MeterQueryArgs): (StringFilter & { dimension: string })[] {
  // A condition that is null is no condition.
  const text = JSON.stringify(filters ?? [], (_name, value: unknown) => value ?? undefined);
  if ((filters?.length ?? 0) + (groupBy?.length ?? 0) > MAX_TERMS || text.length > MAX_FILTER_CHARACTERS) {
    throw badInput(
      `A meter query can have ${MAX_TERMS} groups and filters, with ${MAX_FILTER_CHARACTERS} characters of filters.`,
    );
  }
  return JSON.parse(text) as (StringFilter & { dimension: string })[];
}

/** A meter's own dimension hides a built-in one of the same name. */
async function dimensionsOf(
  runtime: Runtime,
  meter: CatalogMeter,
  customerKey: string | null,
  used: readonly string[],
): Promise<(name: string) => Dimension> {
  const claims =
    customerKey === null && used.includes('customer')
      ? await runtime.database.read.find(subjectKeys, {})
      : [];
  const owners = new Map(claims.map((claim) => [claim.subject, claim.customerKey]));
  const dimensions = new Map<string, Dimension>([
    ['customer', (_labels, subject) => customerKey ?? owners.get(subject) ?? subject],
    ['subject', (_labels, subject) => subject],
    ['consumer', (labels) => labels[CONSUMER_LABEL]],
    ['subscription', (labels) => labels[SUBSCRIPTION_LABEL]],
  ]);
  for (const name of Object.keys(meter.groupBy))
    dimensions.set(name, (labels) => (Object.hasOwn(labels, name) ? labels[name] : undefined));
  return (name) => {
    const dimension = dimensions.get(name);
    if (dimension) return dimension;
    throw badInput(
      `The meter ${meter.slug} has no dimension ${JSON.stringify(name.slice(0, 64))}. It has ${[...dimensions.keys()].join(', ')}.`,
    );
  };
}

function inReportOrder(left: Group, right: Group): number {
  const differences = left.values.map((value, index) => compare(value ?? '', right.values[index] ?? ''));
  return left.window - right.window || (differences.find((order) => order !== 0) ?? 0);
}
