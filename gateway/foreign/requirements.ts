import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldNode,
  Kind,
  type ObjectTypeDefinitionNode,
  type OperationDefinitionNode,
  parse,
  print,
  type SelectionSetNode,
  visit,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import { isJsonObject } from '../../platform/json.js';

/** What one subgraph must be told: the keys of a type by its name, and the `@requires` of a field by its coordinate. */
export type Requirements = ReadonlyMap<string, SelectionSetNode>;

export function fieldSet(text: string): SelectionSetNode {
  const { definitions } = parse(text.trim().startsWith('{') ? text : `{ ${text} }`, { noLocation: true });
  return (definitions[0] as OperationDefinitionNode).selectionSet;
}

export function requirementsOf(supergraph: DocumentNode, graph: string): Requirements {
  const found = new Map<string, SelectionSetNode>();
  const add = (name: string, argument: string, directives: readonly ConstDirectiveNode[] = []): void => {
    const texts = directives
      .filter((directive) => argumentOf(directive, 'graph') === graph)
      .flatMap((directive) => argumentOf(directive, argument) ?? []);
    const selections = texts.flatMap((text) => fieldSet(text).selections);
    if (selections.length > 0) found.set(name, { kind: Kind.SELECTION_SET, selections });
  };
  for (const type of supergraph.definitions) {
    if (type.kind !== Kind.OBJECT_TYPE_DEFINITION) continue;
    add(type.name.value, 'key', type.directives);
    for (const { name, directives } of type.fields ?? [])
      add(`${type.name.value}.${name.value}`, 'requires', directives);
  }
  return found;
}

/** The first error among the parts of a representation that `set` selects. */
export function failureIn(value: unknown, set: SelectionSetNode | undefined): Error | undefined {
  if (value instanceof Error) return value;
  if (Array.isArray(value)) return value.map((item) => failureIn(item, set)).find(Boolean);
  if (!set || !isJsonObject(value)) return undefined;
  return set.selections
    .map((selection) =>
      selection.kind === Kind.FRAGMENT_SPREAD
        ? undefined
        : failureIn(
            selection.kind === Kind.FIELD ? value[selection.name.value] : value,
            selection.selectionSet,
          ),
    )
    .find(Boolean);
}

/**
 * The router puts all that a type's fields require into one representation, where `memberships` and
 * `memberships(role: "org:admin")` would overwrite each other. It asks apart for those whose aliases differ.
 */
export function withRequirementsApart(supergraph: DocumentNode): DocumentNode {
  return visit(supergraph, { ObjectTypeDefinition: apart });
}

function apart(type: ObjectTypeDefinitionNode): ObjectTypeDefinitionNode {
  const forms = new Map<string, string[]>();
  for (const directive of (type.fields ?? []).flatMap(({ directives = [] }) => directives)) {
    const text = argumentOf(directive, 'requires');
    for (const selection of text === undefined ? [] : fieldSet(text).selections)
      if (selection.kind === Kind.FIELD)
        getOrCreate(forms, selection.name.value, () => []).push(print(selection));
  }
  const aliased = (field: FieldNode): FieldNode => {
    const known = forms.get(field.name.value) ?? [];
    if (new Set(known).size < 2 || !known.some((form) => form.includes('('))) return field;
    const value = `_${field.name.value}_${known.indexOf(print(field))}`;
    return { ...field, alias: { kind: Kind.NAME, value } };
  };
  return visit(type, {
    Argument(argument) {
      if (argument.name.value !== 'requires' || argument.value.kind !== Kind.STRING) return undefined;
      const parts = fieldSet(argument.value.value).selections.map((selection) =>
        print(selection.kind === Kind.FIELD ? aliased(selection) : selection),
      );
      return { ...argument, value: { kind: Kind.STRING, value: parts.join(' ') } };
    },
  });
}

function argumentOf({ name, arguments: given = [] }: ConstDirectiveNode, wanted: string): string | undefined {
  if (!name.value.startsWith('join__')) return undefined;
  const value = given.find((argument) => argument.name.value === wanted)?.value;
  return value?.kind === Kind.STRING || value?.kind === Kind.ENUM ? value.value : undefined;
}
