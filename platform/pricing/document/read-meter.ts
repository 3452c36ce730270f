import { compile } from 'json-p3';
import { MAX_KEY_LENGTH } from '../../text.js';
import { AGGREGATIONS, type MeterDefinition } from '../meters.js';
import { DESCRIBED, readDescribed } from './described.js';
import type { Input } from './input.js';

export const MAX_DIMENSIONS = 20;
const DIMENSION_SYNTAX = /^[A-Za-z]\w{0,63}$/;

export function readMeter(input: Input): MeterDefinition {
  const fields = input.fields(
    'slug',
    ...DESCRIBED,
    'aggregation',
    'eventType',
    'eventFrom',
    'valueProperty',
    'groupBy',
  );
  const slug = fields.slug.key();
  const aggregation = fields.aggregation.oneOf(...AGGREGATIONS);
  const needsValue = aggregation !== 'COUNT' && fields.aggregation.isReadable;
  if (aggregation === 'COUNT')
    fields.valueProperty.optional?.report('A COUNT meter takes no `valueProperty`.');
  return {
    slug,
    ...readDescribed(fields, slug),
    aggregation,
    eventType: fields.eventType.text(MAX_KEY_LENGTH),
    eventFrom: fields.eventFrom.optional?.instant() ?? null,
    valueProperty: needsValue ? readJsonPath(fields.valueProperty) : null,
    groupBy: Object.fromEntries(
      (fields.groupBy.optional?.entries(MAX_DIMENSIONS) ?? []).map(([name, path]) => {
        if (!DIMENSION_SYNTAX.test(name))
          path.report("A dimension's name is a letter, then at most 63 letters, digits and underscores.");
        return [name, readJsonPath(path)];
      }),
    ),
  };
}

function readJsonPath(input: Input): string {
  const { value } = input;
  if (typeof value === 'string' && value.length <= 256 && picksOneValue(value)) return value;
  return input.refuse('a JSON path to one value, such as $.tokens', '$');
}

function picksOneValue(path: string): boolean {
  try {
    return compile(path).singularQuery();
  } catch {
    return false;
  }
}
