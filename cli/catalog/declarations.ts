import { unique } from '../../platform/collections.js';
import { isJsonObject } from '../../platform/json.js';
import { type Input, parseInput } from '../../platform/pricing/document/input.js';
import { DOCUMENT_PARTS, MAX_ENTRIES } from '../../platform/pricing/document/parts.js';

/** Fills the client's `Register` with a document's keys. Throws a `Rejection` if they can't be read. */
export function declarationsOf(document: unknown): string {
  const members = parseInput(document, ['document'], (input) => {
    const { features, plans, packs } = input.fields(...DOCUMENT_PARTS);
    return [member('featureKey', features), member('planKey', plans), member('packKey', packs)];
  });
  return [
    '// Written by `tollgraph catalog types`. Run that again after a change to the catalog.',
    "import '@tollgraph/client';",
    '',
    "declare module '@tollgraph/client' {",
    '  interface Register {',
    ...members,
    '  }',
    '}',
  ].join('\n');
}

/** One key a line and sorted, so that a change reads well in a diff. A key has nothing that needs escaping. */
function member(name: string, list: Input): string {
  const keys = (list.optional?.list(0, MAX_ENTRIES) ?? []).map((item) =>
    isJsonObject(item.value) ? item.child('key', item.value.key).key() : item.refuse('an object', ''),
  );
  const choices = unique(keys.sort()).map((key) => `\n      | '${key}'`);
  return `    ${name}:${choices.join('') || ' never'};`;
}
