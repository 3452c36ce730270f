import {
  getNullableType,
  GraphQLFloat,
  type GraphQLObjectType,
  type GraphQLOutputType,
  isListType,
  isNonNullType,
} from 'graphql';
import { RequestError } from '../../platform/errors.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { asKey, PUBLIC_ENTITIES } from '../federation/entities.js';
import type { ReplyErrors } from './errors.js';
import { keyAliasOf, type Shape } from './shape.js';

type Holder = JsonObject | unknown[];

/** An entity of ours that a reply points at, and its place in the copy. */
interface Reference {
  typeName: string;
  key: string | null;
  holder: Holder;
  slot: string | number;
  isRequired: boolean;
}

/**
 * Copies from a foreign subgraph's reply what was asked for, and nothing else. Errors become values at
 * their places, which is how the router carries them, so they vanish with a reference that is hidden.
 */
export class ReplyCopier {
  private readonly references: Reference[] = [];

  constructor(
    private readonly subgraph: string,
    private readonly errors: ReplyErrors,
    /** Why the caller may not have each `@entitled` field that was left out, by its coordinate. */
    private readonly refused: ReadonlyMap<string, Error>,
  ) {}

  /** Copies one value of `source` to the same slot of `holder`. */
  copy(
    source: Holder,
    holder: Holder,
    slot: string | number,
    shape: Shape,
    declared: GraphQLOutputType = shape.type,
  ): void {
    const value = (source as JsonObject)[slot];
    const type = getNullableType(declared);
    let copied: unknown;
    if (value == null) copied = this.errors.at(source, slot, shape);
    else if (isListType(type)) {
      const items: unknown[] = [];
      if (Array.isArray(value))
        for (const index of value.keys()) this.copy(value, items, index, shape, type.ofType);
      copied = Array.isArray(value) ? items : this.malformed(shape);
    } else if (shape.objectTypes.length === 0) {
      // A number that a double would round was read as a string.
      copied = type === GraphQLFloat && typeof value === 'string' ? Number(value) : value;
    } else {
      const objectType = isJsonObject(value) ? typeOf(value, shape) : undefined;
      copied = objectType ? this.object(value as JsonObject, shape, objectType) : this.malformed(shape);
      const entity = objectType && PUBLIC_ENTITIES.get(objectType.name);
      if (entity) {
        const key = asKey((value as JsonObject)[keyAliasOf(objectType.name)]);
        // The key that is checked is the one that travels on.
        (copied as JsonObject)[entity.keyField] = key;
        this.references.push({
          typeName: objectType.name,
          key,
          holder,
          slot,
          isRequired: isNonNullType(declared),
        });
      }
    }
    (holder as JsonObject)[slot] = copied;
  }

  /** `failed` has errors that stand in for the subgraph's answers, by response key. */
  object(
    source: JsonObject,
    shape: Shape,
    type: GraphQLObjectType,
    failed?: ReadonlyMap<string, Error>,
  ): JsonObject {
    const copied: JsonObject = { __typename: type.name };
    for (const [responseKey, field] of shape.fieldsOf(type)) {
      const refusal = this.refused.get(field.coordinate) ?? failed?.get(responseKey);
      if (refusal) copied[responseKey] = refusal;
      else if (Object.hasOwn(source, responseKey)) this.copy(source, copied, responseKey, field);
    }
    return copied;
  }

  /** Makes each entity that the caller may not see read like one that does not exist. */
  async hideReferences(
    isVisible: (typeName: string, key: string | null) => Promise<boolean | Error>,
  ): Promise<void> {
    const verdicts = await Promise.all(this.references.map(({ typeName, key }) => isVisible(typeName, key)));
    const shortened = new Set<unknown[]>();
    this.references.forEach(({ typeName, holder, slot, isRequired }, index) => {
      const verdict = verdicts[index];
      if (verdict === true) return;
      let standIn: unknown = verdict || null;
      if (!verdict && isRequired && Array.isArray(holder)) {
        standIn = LEFT_OUT;
        shortened.add(holder);
      } else if (!verdict && isRequired)
        standIn = new RequestError(
          'FORBIDDEN',
          `This \`${typeName}\` does not exist, or the caller may not see it.`,
        );
      (holder as JsonObject)[slot] = standIn;
    });
    for (const list of shortened) {
      let kept = 0;
      for (const item of list) if (item !== LEFT_OUT) list[kept++] = item;
      list.length = kept;
    }
  }

  private malformed({ coordinate, type }: Shape): Error {
    return new Error(`The ${this.subgraph} subgraph gave no ${String(type)} for ${coordinate}.`);
  }
}

/** A list that allows no null loses the item instead. */
const LEFT_OUT = Symbol('left out');

function typeOf(value: JsonObject, { namedType, objectTypes }: Shape): GraphQLObjectType | undefined {
  return objectTypes.find((type) => type === namedType || type.name === value.__typename);
}
