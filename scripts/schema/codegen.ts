import { basename, dirname } from 'node:path';
import { generate, loadContext } from '@graphql-codegen/cli';
import {
  type FragmentDefinitionNode,
  Kind,
  type OperationDefinitionNode,
  parse,
  print,
  type SelectionNode,
  stripIgnoredCharacters,
  visit,
} from 'graphql';

/** The operation with no name or layout, and with its fragments written out. None of them may narrow a type. */
function shortest(text: string): string {
  const [operation, ...fragments] = parse(text).definitions as [
    OperationDefinitionNode,
    ...FragmentDefinitionNode[],
  ];
  const inlined = visit(operation, {
    SelectionSet: (set) => ({ ...set, selections: set.selections.flatMap(fieldsOf) }),
  });
  return stripIgnoredCharacters(print({ ...inlined, name: undefined }));

  function fieldsOf(selection: SelectionNode): readonly SelectionNode[] {
    if (selection.kind !== Kind.FRAGMENT_SPREAD) return [selection];
    return fragments
      .filter(({ name }) => name.value === selection.name.value)
      .flatMap(({ selectionSet }) => selectionSet.selections.flatMap(fieldsOf));
  }
}

/** The client goes to browsers, so its operations become bare strings. */
function compact(code: string): string {
  return code
    .replace(/export const \w+FragmentDoc = [^;]*;\n/g, '')
    .replace(/new TypedDocumentString\(`([^`]*)`\) as/g, (_, text: string) => `\`${shortest(text)}\` as`);
}

/** The typed operations that `codegen.yml` describes, by path. It reads the schema files on disk. */
export async function operationFiles(): Promise<Map<string, string>> {
  const context = await loadContext('codegen.yml');
  context.updateConfig({ silent: true });
  const outputs = (await generate(context, false)) as { filename: string; content: string }[];
  return new Map(
    outputs.map(({ filename, content }) => [
      filename,
      basename(dirname(filename)) === 'client' ? compact(content) : content,
    ]),
  );
}
