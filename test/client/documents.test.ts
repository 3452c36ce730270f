import { readdirSync, readFileSync } from 'node:fs';
import { parse, print, visit } from 'graphql';
import { expect, test } from 'vitest';
import { textOf } from '../../client/documents.js';

const EVERY_KIND = String.raw`
  query Named($a: [Int!]! = [1, -2], $b: In = { c: null, d: [], e: {} } @mark, $f: Boolean = false) @mark(x: 1.5e3) {
    alias: field(text: "a \"quote\", $& <name> \\ \n é 😀", empty: "", block: """two
      lines""", kind: ENUM, on: true, zero: 0, given: $a) @include(if: $f) @mark {
      ...Part @skip(if: false)
      ... on Thing @mark { id }
      ... { id on }
      ... @mark { id }
    }
  }
  fragment Part on Thing @mark { id }
  { anonymous }
  subscription { ticks }`;

const meaningOf = (text) => print(visit(parse(text), { StringValue: (node) => ({ ...node, block: false }) }));

test("a parsed document is sent as text that means the same to graphql's own parser", () => {
  const operations = ['cli', 'client', 'console', 'test/support'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.graphql'))
      .map((name) => readFileSync(`${folder}/${name}`, 'utf8')),
  );

  expect(operations.length).toBeGreaterThan(5);
  for (const text of [EVERY_KIND, ...operations])
    expect(meaningOf(textOf(parse(text, { noLocation: true })))).toBe(meaningOf(text));
});
