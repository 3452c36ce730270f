import {
  getNullableType,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
  typeFromAST,
} from 'graphql';
import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import { badInput } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import { sizeOf } from '../../platform/subgraph/cost/size.js';
import type { CostedOperation } from './cost.js';

/** Variables up to this length are left to graphql, whose messages clients know. */
const SMALL_CHARACTERS = 10_000;

/** graphql reads all variables without a pause, so they get only a part of the request's work. */
const SHARE_OF_WORK = 0.1;

/** Any other leaf is one unit. */
const UNITS_PER_SCALAR = new Map(Object.entries({ Decimal: 3, DateTime: 4, Duration: 30 }));

/**
 * Refuses large variables that would be slow to read, or to find fault with: graphql prints a whole
 * object again for each of its wrong fields.
 */
export function checkVariables({ schema, operation, variables }: CostedOperation, requestWork: number): void {
  if (!variables || sizeOf(variables, SMALL_CHARACTERS) <= SMALL_CHARACTERS) return;
  const limit = Math.floor(requestWork * SHARE_OF_WORK);
  let units = 0;

  const check = (value: unknown, declared: GraphQLInputType, variable: string): void => {
    const type = getNullableType(declared);
    if (++units > limit) {
      const reason = `Reading the variables takes more than ${limit} units of work. Send fewer values at once`;
      throw limitExceeded(limitSettings.requestWork, reason);
    }
    if (value == null) return;
    if (isListType(type)) {
      for (const item of Array.isArray(value) ? value : [value]) check(item, type.ofType, variable);
    } else if (isInputObjectType(type)) {
      const fault = faultOf(value, type);
      if (fault) throw badInput(`Variable "$${variable}" is invalid: ${fault}.`);
      const fields = Object.values(type.getFields());
      units += fields.length / 2;
      for (const field of fields) {
        const given = (value as Record<string, unknown>)[field.name];
        if (given != null) check(given, field.type, variable);
      }
    } else {
      if (typeof value === 'object' && type.name !== 'JSON')
        throw badInput(`Variable "$${variable}" is invalid: a ${type.name} can't be an object or a list.`);
      units += (UNITS_PER_SCALAR.get(type.name) ?? 1) - 1;
    }
  };
  for (const { variable, type } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    check(variables[name], typeFromAST(schema, type) as GraphQLInputType, name);
  }
}

function faultOf(value: unknown, type: GraphQLInputObjectType): string | null {
  if (!isJsonObject(value)) return `a ${type.name} must be an object`;
  const fields = type.getFields();
  const unknown = Object.keys(value).find((name) => !(name in fields));
  if (unknown !== undefined) return `${type.name} has no field ${JSON.stringify(unknown.slice(0, 64))}`;
  const missing = Object.values(fields).find(
    (field) => isRequiredInputField(field) && !(field.name in value),
  );
  return missing ? `${type.name} needs the field "${missing.name}"` : null;
}
