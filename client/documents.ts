import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';

/** The text of an operation or its parsed document, with or without types. */
export type Operation<Result, Variables> =
  string | (DocumentTypeDecoration<Result, Variables> & { toString(): string });

export function textOf(operation: { toString(): string }): string {
  return (operation as Node).kind === 'Document' ? print(operation) : operation.toString();
}

/** A node of a parsed document. Its parts are nodes, lists of nodes or plain values. */
type Node = Record<string, unknown>;

/** How each kind of node is written. A word in angle brackets stands for that part of the node. */
const FORMS: Record<string, string> = {
  Document: '<definitions>',
  OperationDefinition: '<operation> <name><(variableDefinitions)><directives><selectionSet>',
  FragmentDefinition: 'fragment <name> <on typeCondition><directives><selectionSet>',
  VariableDefinition: '<variable>:<type><=defaultValue><directives>',
  Variable: '$<name>',
  SelectionSet: '{<selections>}',
  Field: '<alias:><name><(arguments)><directives><selectionSet>',
  FragmentSpread: '...<name><directives>',
  InlineFragment: '...<on typeCondition><directives><selectionSet>',
  Directive: '@<name><(arguments)>',
  Argument: '<name>:<value>',
  ObjectField: '<name>:<value>',
  ObjectValue: '{<fields>}',
  ListValue: '[<values>]',
  NullValue: 'null',
  NamedType: '<name>',
  ListType: '[<type>]',
  NonNullType: '<type>!',
};

/** The printer of the `graphql` package would add a fifth to the size of the client. */
function print(part: unknown): string {
  if (Array.isArray(part)) return part.map(print).join(' ');
  if (typeof part !== 'object' || !part) return `${(part as string | boolean | undefined) ?? ''}`;
  const node = part as Node;
  if (node.kind === 'StringValue') return JSON.stringify(node.value);
  return (FORMS[node.kind as string] ?? '<value>').replace(
    /<(on |\W?)(\w+)([):]?)>/g,
    (_, before: string, name: string, after: string) => {
      const text = print(node[name]);
      return text && before + text + after;
    },
  );
}
