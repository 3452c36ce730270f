import {
  getNamedType,
  GraphQLError,
  type GraphQLField,
  type GraphQLFieldResolver,
  GraphQLID,
  type GraphQLInputType,
  isInputObjectType,
} from 'graphql';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { errorCodesOf, recordAction } from '../../platform/subgraph/audit/record.js';
import { resourcesOf } from '../../platform/subgraph/audit/resources.js';
import type { Context } from '../../platform/subgraph/context.js';

type Field = GraphQLField<unknown, Context>;

/** Gives a team's mutation the audit entry that `runMutation` gives ours. */
export function audited(field: Field, resolve: GraphQLFieldResolver<unknown, Context>): Field['resolve'] {
  return async (source, args: JsonObject, context, info) => {
    let result: unknown;
    try {
      result = await resolve(source, args, context, info);
    } catch (error) {
      result = error;
    }
    await recordAction(context, {
      name: field.name,
      resources: resourcesOf(field, idsAmong(field.args, args), null),
      errorCodes: codesOf(result),
    });
    return result;
  };
}

/** A team may call a secret `key` or `apiKey`, so only what is typed as an `ID` is kept, and `customerKey`. */
function idsAmong(
  declared: readonly { name: string; type: GraphQLInputType }[],
  values: JsonObject,
): JsonObject {
  const kept: JsonObject = {};
  for (const { name, type } of declared) {
    const [named, value] = [getNamedType(type), values[name]];
    if (isInputObjectType(named) && isJsonObject(value))
      kept[name] = idsAmong(Object.values(named.getFields()), value);
    else if (name === 'customerKey' || (named === GraphQLID && /(^id|Ids?)$/.test(name))) kept[name] = value;
  }
  return kept;
}

function codesOf(result: unknown): string[] {
  if (result instanceof GraphQLError && typeof result.extensions.code === 'string')
    return [result.extensions.code];
  if (result instanceof Error) return errorCodesOf(result);
  const problems = isJsonObject(result) && Array.isArray(result.userErrors) ? result.userErrors : [];
  return problems.slice(0, 20).map((problem) => {
    const code = isJsonObject(problem) ? problem.code : undefined;
    return typeof code === 'string' && /^[A-Z][A-Z_]{0,63}$/.test(code) ? code : 'REJECTED';
  });
}
