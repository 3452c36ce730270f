import {
  type DocumentNode,
  type FieldNode,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
  visit,
} from 'graphql';

/** `__typename @skip(if: true)`, which adds nothing to an answer. */
const ANCHOR: FieldNode = {
  kind: Kind.FIELD,
  name: { kind: Kind.NAME, value: '__typename' },
  directives: [
    {
      kind: Kind.DIRECTIVE,
      name: { kind: Kind.NAME, value: 'skip' },
      arguments: [
        {
          kind: Kind.ARGUMENT,
          name: { kind: Kind.NAME, value: 'if' },
          value: { kind: Kind.BOOLEAN, value: true },
        },
      ],
    },
  ],
};

/**
 * Rewrites a document into one that means the same, around two faults of stitching. It works in place, since
 * Apollo holds the document.
 *
 * - It drops a field that repeats an earlier one, even a skipped one. So `field @skip(…)` becomes `... @skip(…) { field }`.
 * - It drops a fragment of only `__typename`, and then the object that is left empty. So each selection gets a field.
 */
export function adaptForStitching(document: DocumentNode): void {
  const nested = new Map<SelectionSetNode, Kind>();
  visit(document, {
    SelectionSet(node, _key, parent) {
      if (parent && 'kind' in parent && parent.kind !== Kind.OPERATION_DEFINITION)
        nested.set(node, parent.kind);
    },
  });
  for (const [set, owner] of nested) {
    const selections = set.selections.map(shielded);
    const isSafe = owner === Kind.INLINE_FRAGMENT || selections.some(({ kind }) => kind === Kind.FIELD);
    set.selections = isSafe ? selections : [...selections, ANCHOR];
  }
}

function shielded(selection: SelectionNode): SelectionNode {
  if (selection.kind !== Kind.FIELD || !selection.directives?.length) return selection;
  return {
    kind: Kind.INLINE_FRAGMENT,
    directives: selection.directives,
    selectionSet: { kind: Kind.SELECTION_SET, selections: [{ ...selection, directives: [] }] },
  };
}
