import {
  getNullableType,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLInputType,
  isInputObjectType,
  isListType,
} from 'graphql';
import { InputReview } from '../input-review.js';
import type { JsonObject } from '../json.js';
import type { Runtime } from '../runtime/runtime.js';
import { isCustomerKey, MAX_KEY_LENGTH } from '../text.js';
import { StoredCustomerDocument } from './operations.generated.js';

type Parameter = GraphQLArgument | GraphQLInputField;

interface GivenKey {
  key: string;
  /** Of the object that holds it. */
  path: string[];
}

const FIELD = 'customerKey';

/** The one rule for customer keys that a mutation is given. A customer that is stored keeps its key, whatever it is. */
export async function reviewCustomerKeys(
  { peers }: Runtime,
  review: InputReview,
  field: string,
  keys: readonly string[],
): Promise<void> {
  for (const key of new Set(keys)) {
    if (isCustomerKey(key)) continue;
    if ((await peers.request('billing', StoredCustomerDocument, { key })).customer?.key === key) continue;
    const rule = `1 to ${MAX_KEY_LENGTH} characters, and no control characters or broken surrogates`;
    return review.check(false, field, `A key in \`${field}\` must have ${rule}.`);
  }
}

/** Applies that rule to each `customerKey` among a mutation's arguments, however deep. */
export async function requireCustomerKeys(
  runtime: Runtime,
  parameters: readonly Parameter[],
  args: JsonObject,
): Promise<void> {
  const review = new InputReview();
  for (const { key, path } of keysAmong(parameters, args, []))
    await reviewCustomerKeys(runtime, review.within(...path), FIELD, [key]);
  review.conclude();
}

function* keysAmong(
  parameters: readonly Parameter[],
  given: JsonObject,
  path: string[],
): Generator<GivenKey> {
  for (const { name, type } of parameters) {
    const value = given[name];
    if (name === FIELD && typeof value === 'string') yield { key: value, path };
    else yield* keysWithin(type, value, [...path, name]);
  }
}

function* keysWithin(declared: GraphQLInputType, value: unknown, path: string[]): Generator<GivenKey> {
  const type = getNullableType(declared);
  if (value == null) return;
  if (isInputObjectType(type)) yield* keysAmong(Object.values(type.getFields()), value as JsonObject, path);
  else if (isListType(type))
    for (const [index, item] of (value as unknown[]).entries())
      yield* keysWithin(type.ofType, item, [...path, String(index)]);
}
