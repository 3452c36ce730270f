import {
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import type { Context } from '../context.js';

const UNITS_PER_OBJECT = 6;
const UNITS_PER_FIELD = 2;

/**
 * Charges each object of an answer for its fields, before they are resolved. `isTypeOf` is the one hook that
 * graphql calls at that point and waits for, and it leaves plain fields with no wrapper to slow them.
 */
export function chargeObjects(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap()))
    if (isObjectType(type)) type.isTypeOf = spendOnObject;
  return schema;
}

/** All schemas share the types of introspection, and tools run those with no context. */
function spendOnObject(
  _value: unknown,
  context: Partial<Context> | undefined,
  { fieldNodes, fragments }: GraphQLResolveInfo,
): Promise<true> | true {
  let width = 0;
  for (const { selectionSet } of fieldNodes) width += widthOf(selectionSet, fragments);
  return context?.budget?.spendOnAnswer(UNITS_PER_OBJECT + width * UNITS_PER_FIELD) ?? true;
}

const widths = new WeakMap<SelectionSetNode, number>();

function widthOf(set: SelectionSetNode | undefined, fragments: GraphQLResolveInfo['fragments']): number {
  if (!set) return 0;
  let width = widths.get(set);
  if (width !== undefined) return width;
  width = 0;
  for (const selection of set.selections) {
    if (selection.kind === Kind.FIELD) width++;
    else {
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value];
      width += widthOf(fragment?.selectionSet, fragments);
    }
  }
  widths.set(set, width);
  return width;
}
