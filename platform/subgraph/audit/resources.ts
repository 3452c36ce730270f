import {
  getNamedType,
  type GraphQLField,
  type GraphQLInputType,
  isInputObjectType,
  isObjectType,
} from 'graphql';
import { isJsonObject, type JsonObject } from '../../json.js';
import type { Resource } from './tables.js';

type MutationField = Pick<GraphQLField<unknown, unknown>, 'name' | 'type' | 'args'>;

const MAX_RESOURCES = 20;
const OWN_NAMES = ['id', 'key', 'slug'];
/** Such as `customerKey` or `channelIds`. */
const REFERENCE = /^(?!idempotency)(\w+?)(?:Id|Key|Slug)s?$/;

/**
 * What a mutation was about: the ids and keys in its arguments and of the objects in its payload. It picks
 * these and leaves all else, so a new argument that holds a secret needs no care.
 */
export function resourcesOf(field: MutationField, args: JsonObject, payload: unknown): Resource[] {
  const found = new Map<string, Resource>();
  const add = (type: string, id: unknown): void => {
    if (typeof id === 'string' && id !== '' && found.size < MAX_RESOURCES)
      found.set(`${type} ${id}`, { type, id });
  };

  const results = resultFields(field);
  for (const name of results) {
    for (const object of firstOf(isJsonObject(payload) ? payload[name] : null).filter(isJsonObject))
      add(name, object.id ?? object.key ?? object.slug);
  }

  // Mutations are named noun first, so a bare `id` is that of the noun.
  const noun = results.find((name) => field.name.startsWith(name)) ?? field.name.replace(/[A-Z][a-z]*$/, '');
  for (const [name, value] of argumentValues(field.args, args)) {
    const type = OWN_NAMES.includes(name) ? noun : REFERENCE.exec(name)?.[1];
    if (type) for (const id of firstOf(value)) add(type, id);
  }
  return [...found.values()];
}

function resultFields({ type }: MutationField): string[] {
  const payload = getNamedType(type);
  return Object.values(isObjectType(payload) ? payload.getFields() : {})
    .filter((result) => result.name !== 'userErrors' && isObjectType(getNamedType(result.type)))
    .map(({ name }) => name);
}

/** The arguments, and the fields of those that are input objects. Lists and JSON are not searched. */
function argumentValues(
  declared: readonly { name: string; type: GraphQLInputType }[],
  args: JsonObject,
): [string, unknown][] {
  return declared.flatMap(({ name, type }): [string, unknown][] => {
    const value = args[name];
    return isInputObjectType(getNamedType(type)) && isJsonObject(value)
      ? Object.entries(value)
      : [[name, value]];
  });
}

function firstOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value.slice(0, MAX_RESOURCES) : [value];
}
