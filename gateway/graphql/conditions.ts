import { type DocumentNode, Kind, type SelectionNode, type SelectionSetNode, visit } from 'graphql';

/**
 * Rewrites `field @skip(…)` as `... @skip(…) { field }`, which means the same. The router of split mode drops
 * a field that repeats an earlier one, even if that one is skipped. It works in place, since Apollo holds the document.
 */
export function moveConditionsToFragments(document: DocumentNode): void {
  const nested: SelectionSetNode[] = [];
  visit(document, {
    SelectionSet(node, _key, parent) {
      if (parent && 'kind' in parent && parent.kind !== Kind.OPERATION_DEFINITION) nested.push(node);
    },
  });
  for (const set of nested) set.selections = set.selections.map(shielded);
}

function shielded(selection: SelectionNode): SelectionNode {
  if (selection.kind !== Kind.FIELD || !selection.directives?.length) return selection;
  return {
    kind: Kind.INLINE_FRAGMENT,
    directives: selection.directives,
    selectionSet: { kind: Kind.SELECTION_SET, selections: [{ ...selection, directives: [] }] },
  };
}
