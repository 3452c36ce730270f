import { compile, type JSONPathQuery, type JSONValue } from 'json-p3';
import { getOrCreate } from '../../../../platform/collections.js';
import { DECIMAL_RULE, parseDecimal } from '../../../../platform/money/decimal.js';
import { isQuantity, QUANTITY_RULE } from '../../../../platform/money/quantity.js';
import { matchesFilters } from '../../../../platform/pricing/filters.js';
import type { UsageEventRow } from '../events/tables.js';
import { tallyAt } from '../rollups/tally.js';
import { CONSUMER_LABEL, DISTINCT_LABEL, SUBSCRIPTION_LABEL } from '../rollups/tree.js';
import type { Entry } from '../rollups/write.js';
import type { Series } from './series.js';

export interface Unreadable {
  reason: string;
}

/** What an event adds to a series, or why it can't be read. Null if the series does not count it. */
export function readEvent(series: Series, event: UsageEventRow): Entry | Unreadable | null {
  const { id: seriesId, aggregation, valueProperty, filters } = series;
  if (event.type !== series.eventType || event.time < (series.eventFrom ?? -Infinity)) return null;

  const dimensions = Object.fromEntries(
    series.paths.map(([name, path]) => [name, textOf(valueAt(event, path))]),
  );
  if (filters && !matchesFilters(filters, dimensions)) return null;
  const labels: Record<string, string | undefined> = filters ? {} : dimensions;
  if (event.consumer !== null) labels[CONSUMER_LABEL] = event.consumer;
  if (event.subscription !== null) labels[SUBSCRIPTION_LABEL] = event.subscription;

  let value = '1';
  if (valueProperty !== null) {
    const found = valueAt(event, valueProperty);
    if (found == null) return { reason: `The data has no value at ${valueProperty}.` };
    if (aggregation === 'UNIQUE_COUNT') {
      if (typeof found === 'object') return unreadable(valueProperty, 'text or a number');
      labels[DISTINCT_LABEL] = String(found);
    } else if (typeof found === 'number' && Number.isSafeInteger(found)) value = String(found);
    else {
      const number = parseDecimal(found);
      if (!number) return unreadable(valueProperty, DECIMAL_RULE);
      if (!isQuantity(number)) return unreadable(valueProperty, QUANTITY_RULE);
      value = number.toFixed();
    }
  }
  const tally = tallyAt(event.time, value, aggregation === 'LATEST' ? event.position : 0);
  return { seriesId, aggregation, subject: event.subject, labels, tally };
}

function unreadable(path: string, expectation: string): Unreadable {
  return { reason: `The value at ${path} is not ${expectation}.` };
}

// Unbounded, since only the catalog's paths come here.
const queries = new Map<string, JSONPathQuery>();

function valueAt({ data }: UsageEventRow, path: string): JSONValue {
  return getOrCreate(queries, path, () => compile(path)).match(data as JSONValue)?.value;
}

/** An empty dimension is the same as a missing one. */
function textOf(value: JSONValue): string | undefined {
  if (value == null || value === '') return undefined;
  return typeof value === 'string' ? value : JSON.stringify(value);
}
