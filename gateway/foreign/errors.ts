import { GraphQLError } from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { PUBLIC_ENTITIES } from '../federation/entities.js';
import type { Shape } from './shape.js';

const CODE = /^[A-Z][A-Z0-9_]{0,63}$/;
/** What servers call an error that nobody meant to throw. */
const ACCIDENT = /^(INTERNAL_|GRAPHQL_|DOWNSTREAM_)/;
const MAX_MESSAGE_LENGTH = 1000;

interface Reported {
  error: JsonObject;
  /** The rest of its path, when it has nulled a parent of the field at fault. */
  below: readonly unknown[];
}

/** The errors of a foreign subgraph's reply, each at the null that it caused. */
export class ReplyErrors {
  private readonly byHolder = new Map<unknown, Map<unknown, Reported>>();
  private readonly general?: Reported;

  constructor(
    private readonly subgraph: string,
    private readonly data: JsonObject,
    errors: unknown,
  ) {
    for (const error of Array.isArray(errors) ? errors.filter(isJsonObject) : []) {
      const path: unknown[] = Array.isArray(error.path) ? error.path : [];
      const isPlaced = this.place(error, path);
      if (!isPlaced && path.length === 0) this.general ??= { error, below: [] };
    }
  }

  /** The error for a null, fit to show. `isKnownVisible` says that the caller may see the entity that would be there. */
  at(holder: unknown, slot: string | number, shape: Shape, isKnownVisible: boolean = false): Error | null {
    const reported =
      this.byHolder.get(holder)?.get(slot) ?? (holder === this.data ? this.general : undefined);
    if (!reported) return null;
    const { message, extensions } = reported.error;
    const code = isJsonObject(extensions) ? extensions.code : undefined;
    const text = typeof message === 'string' ? message.slice(0, MAX_MESSAGE_LENGTH) : '';
    const isMeant = typeof code === 'string' && CODE.test(code) && !ACCIDENT.test(code);
    const below = reported.below.filter((part) => typeof part === 'string');
    // Any other error is logged and masked, as a fault of ours is.
    return isMeant && !entersOurEntity(shape, below, isKnownVisible)
      ? new GraphQLError(text, { extensions: { code, subgraph: this.subgraph } })
      : new Error(`The ${this.subgraph} subgraph failed at ${shape.coordinate}: ${text}`);
  }

  private place(error: JsonObject, path: readonly unknown[]): boolean {
    let holder: unknown = this.data;
    for (const [depth, slot] of path.entries()) {
      if (typeof holder !== 'object' || (typeof slot !== 'string' && typeof slot !== 'number')) return false;
      const value = (holder as JsonObject)[slot];
      if (value == null) {
        const slots = getOrCreate(this.byHolder, holder, () => new Map());
        if (!slots.has(slot)) slots.set(slot, { error, below: path.slice(depth + 1) });
        return true;
      }
      holder = value;
    }
    return false;
  }
}

/** If so, the error is about an entity whose key it has wiped out, and which the caller perhaps may not see. */
function entersOurEntity(shape: Shape, [next, ...rest]: readonly string[], isKnownVisible: boolean): boolean {
  if (next === undefined) return false;
  return shape.objectTypes.some((type) => {
    const field = shape.fieldsOf(type).get(next);
    if (PUBLIC_ENTITIES.has(type.name) && !isKnownVisible) return true;
    return field !== undefined && entersOurEntity(field, rest, false);
  });
}
