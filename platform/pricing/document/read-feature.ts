import { isDeepStrictEqual } from 'node:util';
import { isJsonObject } from '../../json.js';
import type { Catalog } from '../catalog.js';
import type { StringFilter } from '../filters.js';
import type { FeatureDefinition } from '../meters.js';
import type { PoolMember } from '../pools.js';
import { DESCRIBED, readDescribed } from './described.js';
import type { Input } from './input.js';
import { MAX_DIMENSIONS } from './read-meter.js';
import { readTypedAmount } from './read-price.js';

const MAX_POOL_MEMBERS = 100;
const MAX_FILTER_DEPTH = 4;
const COMPARISONS = ['eq', 'ne', 'like', 'nlike', 'ilike', 'nilike', 'gt', 'gte', 'lt', 'lte'] as const;
const OPERATORS = [...COMPARISONS, 'in', 'nin', 'and', 'or'] as const;

/** `catalog` must already hold the feature's meter. */
export function readFeature(input: Input, catalog: Pick<Catalog, 'meter'>): FeatureDefinition {
  const fields = input.fields(
    'key',
    ...DESCRIBED,
    'meterSlug',
    'meterGroupByFilters',
    'advancedMeterGroupByFilters',
    'unitCost',
    'pays',
  );
  const described = { key: fields.key.key(), ...readDescribed(fields) };
  const meterSlug = fields.meterSlug.optional?.key() ?? null;
  const meter = meterSlug === null ? null : catalog.meter(meterSlug);
  if (meterSlug !== null && !meter) fields.meterSlug.report(`There is no meter "${meterSlug}".`, 'NOT_FOUND');
  if (meter?.archivedAt != null) fields.meterSlug.report(`The meter "${meterSlug}" is archived.`, 'CONFLICT');

  if (meterSlug !== null && fields.pays.isPresent)
    fields.meterSlug.report(
      'A credit pool has no meter: its usage is that of the features that it `pays` for.',
    );

  const filters = new Map<string, StringFilter>();
  for (const given of [fields.meterGroupByFilters, fields.advancedMeterGroupByFilters]) {
    for (const [dimension, condition] of conditionsOf(given)) {
      const filter = readFilter(condition, 1);
      if (meterSlug === null && fields.meterSlug.isReadable)
        condition.report('A filter needs a `meterSlug`.');
      if (meter && !Object.hasOwn(meter.groupBy, dimension))
        condition.report(
          `The meter "${meter.slug}" has no dimension "${dimension}" in its \`groupBy\`.`,
          'NOT_FOUND',
        );
      if (!isDeepStrictEqual(filters.get(dimension) ?? filter, filter))
        condition.report(`"${dimension}" already has another filter.`, 'DUPLICATE');
      filters.set(dimension, filter);
    }
  }
  return {
    ...described,
    meterSlug,
    meterFilters: Object.fromEntries(filters),
    unitCost: readTypedAmount(fields.unitCost, 'MANUAL'),
    ...(fields.pays.isPresent && { pays: readPoolMembers(fields.pays) }),
  };
}

function readPoolMembers(input: Input): PoolMember[] {
  const members = input.list(0, MAX_POOL_MEMBERS).map((item) => {
    const { featureKey, cost } = item.fields('featureKey', 'cost');
    return { featureKey: featureKey.key(), cost: cost.positiveQuantity() };
  });
  input.reportRepeats(
    members.map(({ featureKey }) => featureKey),
    'featureKey',
  );
  return members;
}

/** An object by dimension or, since GraphQL has no maps, a list of `{ dimension, filter }`. */
function conditionsOf(input: Input): [string, Input][] {
  if (!Array.isArray(input.value)) return input.optional?.entries(MAX_DIMENSIONS) ?? [];
  return input.list(0, MAX_DIMENSIONS).map((item) => {
    const { dimension, filter } = item.fields('dimension', 'filter');
    return [dimension.text(64), filter];
  });
}

/** Plain text is short for `{ $eq: text }`. The `$` may be left out, since GraphQL names can't have it. */
function readFilter(input: Input, depth: number): StringFilter {
  const operand = (value: Input): string => value.text(256, { mayBeEmpty: true });
  if (!isJsonObject(input.value)) return { eq: operand(input) };
  if (depth > MAX_FILTER_DEPTH) return input.refuse(`nested at most ${MAX_FILTER_DEPTH} deep`, {});
  const prefix = Object.keys(input.value).some((name) => name.startsWith('$')) ? '$' : '';
  const fields = input.fields(...OPERATORS.map((name) => prefix + name));

  const filter: StringFilter = {};
  for (const name of OPERATORS) {
    const given = fields[prefix + name];
    if (!given?.isPresent) continue;
    if (name === 'in' || name === 'nin') filter[name] = given.list(1, 100).map(operand);
    else if (name === 'and' || name === 'or')
      filter[name] = given.list(1, 10).map((part) => readFilter(part, depth + 1));
    else filter[name] = operand(given);
  }
  if (Object.values(input.value).every((value) => value == null))
    input.report('A filter needs a condition, such as `$eq`.');
  return filter;
}
