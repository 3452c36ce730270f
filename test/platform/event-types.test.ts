import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { EVENT_TYPES } from '../../platform/runtime/events/types.js';

const PREAMBLE = `
  import type { EventLog } from './event-log.js';
  import type { LoggedEvent } from './tables.js';
  import { objectOf } from './types.js';
  declare const log: EventLog, tx: never, event: LoggedEvent, action: string;
  const rest = { audience: 'admins', refs: {} } as const;`.replaceAll('\n', '');

/** Checks only these lines, and reads no package, which keeps it quick. */
function refusedByCompiler(lines) {
  const path = resolve('platform/runtime/events/probe.ts');
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => (name === path ? [PREAMBLE, ...lines].join('\n') : readFile(name));
  host.fileExists = (name) => !name.includes('node_modules') && fileExists(name);
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  return program
    .getSemanticDiagnostics(file)
    .map(({ start }) => lines[file.getLineAndCharacterOfPosition(start).line - 1] ?? PREAMBLE);
}

test('a type that is misspelt, made of any text or of another topic does not compile', () => {
  const right = [
    "log.append(tx, { ...rest, topic: 'billing', type: 'invoice.paid' });",
    "event.type === 'user.deleted';",
    "event.topic === 'identity' && event.type === 'user.deleted';",
    "objectOf(event.type) === 'invoice';",
  ];
  const wrong = [
    "log.append(tx, { ...rest, topic: 'billing', type: 'invoice.payed' });",
    "log.append(tx, { ...rest, topic: 'billing', type: `invoice.${action}` });",
    "log.append(tx, { ...rest, topic: 'identity', type: 'invoice.paid' });",
    "log.read({ type: 'invoice.payed' }, 1);",
    "event.type === 'user.removed';",
    "event.topic === 'catalog' && event.type === 'user.deleted';",
    "objectOf(event.type) === 'invoices';",
  ];

  expect(refusedByCompiler([...right, ...wrong])).toEqual(wrong);
});

test.each(Object.keys(EVENT_TYPES))('a search of %s finds each of its types', (topic) => {
  const folder = join('subgraphs', topic);
  const source = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');
  const types = Object.values(EVENT_TYPES[topic]).flat();

  expect(types.filter((type) => !source.includes(`'${type}'`))).toEqual([]);
});

test.each(Object.keys(EVENT_TYPES))('the manual lists exactly the types that %s streams', (topic) => {
  const [, section] = readFileSync('docs/events.md', 'utf8').split(`## \`${topic}Events\``);
  const [table] = section.match(/(^\|.*\n)+/m);
  const namesIn = (cell) => [...cell.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  let objects = [];

  const documented = table
    .trim()
    .split('\n')
    .flatMap((row) => {
      const [, named, actions] = row.split('|').map(namesIn);
      // A row with no object goes on with that of the row above.
      if (named.length > 0) objects = named;
      return objects.flatMap((object) => actions.map((action) => `${object}.${action}`));
    });

  expect(documented.toSorted()).toEqual(EVENT_TYPES[topic].streamed.toSorted());
});
