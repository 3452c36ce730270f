import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkSupergraph } from '../../cli/schema/check.js';
import { printApi } from '../../cli/schema/compose.js';
import { parseSources } from '../../cli/schema/sources.js';
import { startProjects } from '../../examples/subgraph/server.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startServer } from '../support/server.js';
import { composeTeam, EXAMPLE_SDL, exampleSupergraph, fileWith, LINK } from './support.js';

const ADDRESS = 'http://127.0.0.1:4001/graphql';

function problemsOf(sdl) {
  try {
    composeTeam({ team: sdl });
  } catch (error) {
    if (!error.problems) throw error;
    return error.problems.map(
      ({ subgraph, coordinate, message }) => `[${subgraph}] ${coordinate}: ${message}`,
    );
  }
  return [];
}

const startingWith = (...starts) =>
  expect.arrayContaining(starts.map((start) => expect.stringContaining(`[team] ${start}`)));

describe('composing', () => {
  test("a plain Relay connection composes, and a team's fields on our types become nullable", () => {
    const { api, madeNullable } = composeTeam({
      team: `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
        scalar DateTime
        interface Node { id: ID! }
        type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
        type Task implements Node { id: ID! due: DateTime! }
        type TaskConnection { nodes: [Task!]! pageInfo: PageInfo! }
        type User implements Node @key(fields: "id") { id: ID! tasks(first: Int): TaskConnection! }
        type Query { node(id: ID!): Node }`,
      older: `type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
        extend type Customer @key(fields: "key") { key: String! @external page: PageInfo }`,
    });

    expect(madeNullable).toEqual(['User.tasks']);
    expect(String(api.getType('User').getFields().tasks.type)).toBe('TaskConnection');
    expect(String(api.getType('Customer').getFields().page.type)).toBe('PageInfo');
  });

  test('a clash with our names, and a misplaced @entitled, are refused by name', () => {
    expect(
      problemsOf(`${LINK}
        type Session { id: ID! }
        type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! endCursor: String }
        type Task @entitled(feature: "sso") { id: ID! due: String @entitled(feature: "Not A Key") }
        type Query { task: Task }`),
    ).toEqual(
      startingWith(
        'Session: Tollgraph has a type of this name',
        'PageInfo.startCursor: PageInfo is shared with Tollgraph',
        'Task: @entitled belongs on a field',
        'Task.due: @entitled takes one argument',
      ),
    );
  });

  test.for([
    [
      'Federation 2',
      `${LINK} type Organization @key(fields: "id") { id: ID! name: String @federation__shareable }`,
    ],
    ['Federation 1', 'type Organization @key(fields: "id") { id: ID! name: String }'],
  ])("a subgraph of %s can't answer for a field of ours", ([, sdl]) => {
    expect(problemsOf(sdl)).toEqual(startingWith('Organization.name: '));
  });

  test("what composes but would change Tollgraph's part, or go unenforced, is refused by name", () => {
    expect(
      problemsOf(`${LINK.replace('v2.3', 'v2.5').replace('"@key"', '"@key", "@authenticated"')}
        type Organization @key(fields: "id") { id: ID! @entitled(feature: "sso") name: String @override(from: "tollgraph") }
        type Plan @key(fields: "id") @key(fields: "code") { id: ID! code: String! }
        type Subscription { tasks: String }
        type Query { tasks: String @authenticated }`),
    ).toEqual(
      startingWith(
        "Organization.name: @override can't take over",
        "Organization.id: @entitled can't be on a key",
        'Plan: Its one key must be',
        'Subscription.tasks: The gateway serves only',
        'Query.tasks: The gateway does not enforce @authenticated',
      ),
    );
  });

  test('an @interfaceObject, whose fields would all be null, is refused', () => {
    const link = LINK.replace('"@key"', '"@key", "@interfaceObject"');
    const books = `${link} type Query { book: Media } interface Media @key(fields: "id") { id: ID! }
      type Book implements Media @key(fields: "id") { id: ID! }`;
    const reviews = `${link} type Media @key(fields: "id") @interfaceObject { id: ID! stars: Int }`;

    expect(() => composeTeam({ books, reviews })).toThrow(
      '[reviews] Media: The gateway does not route an @interfaceObject',
    );
  });

  test('a --subgraph is read whatever its file and address hold', () => {
    const specs = [`a=node_modules/@acme/api/a.graphql@${ADDRESS}?x=1`, `b-2=${ADDRESS}`];

    expect(parseSources(specs).map(({ name, file, url }) => [name, file, url.href])).toEqual([
      ['a', 'node_modules/@acme/api/a.graphql', `${ADDRESS}?x=1`],
      ['b-2', undefined, ADDRESS],
    ]);
  });

  test.for([
    [['a=a.graphql'], 'must be <name>=<file>@<url>'],
    [[`a b=${ADDRESS}`], 'must start with a letter'],
    [[`Billing=${ADDRESS}`], "is one of Tollgraph's own"],
    [[`a-b=${ADDRESS}`, `a_b=${ADDRESS}`], 'Two subgraphs have the name'],
    [['a=http://me:secret@127.0.0.1:4001'], 'no user or password'],
  ])('--subgraph %s is refused', ([specs, message]) => {
    expect(() => parseSources(specs)).toThrow(message);
  });
});

describe('checking', () => {
  test('names each breaking change and each broken operation, with fragments from any file', async () => {
    const { supergraphSdl, api } = exampleSupergraph();
    const released = fileWith(printApi(api).replace('type Project {', 'type Project {\n  color: String'));
    const folder = scratchFolder();
    writeFileSync(join(folder, 'fields.graphql'), '\uFEFFfragment Fields on Project { name }\r\n');
    writeFileSync(join(folder, 'empty.graphql'), '# Nothing yet\n');
    writeFileSync(
      join(folder, 'page.graphql'),
      'query Good { project(slug: "a") { ...Fields } }\nquery Stale { project(slug: "a") { color } }',
    );

    const { problems, operationCount } = await checkSupergraph(fileWith(supergraphSdl), {
      against: released,
      operations: [`${folder}/**/*.graphql`],
    });

    expect(operationCount).toBe(2);
    expect(problems).toMatchObject([
      {
        subgraph: 'projects',
        coordinate: 'Project.color',
        message: expect.stringMatching(/^Breaking change: /),
      },
      { operation: 'Stale', file: expect.stringMatching(/page\.graphql$/), line: 2 },
    ]);
  });

  test('a pattern that matches nothing is no success', async () => {
    await expect(checkSupergraph('unread', { operations: ['nowhere/*.graphql'] })).rejects.toThrow(
      'matches no file',
    );
    const [supergraph, sdl] = [fileWith(exampleSupergraph().supergraphSdl), fileWith(EXAMPLE_SDL)];
    await expect(checkSupergraph(supergraph, { operations: [sdl] })).rejects.toThrow(
      'no file with an operation',
    );
  });
});

describe('starting', () => {
  test.for([
    [
      'another version',
      (text) => text.replace(/Tollgraph \S+/, 'Tollgraph 0.0.9'),
      /composed for Tollgraph 0\.0\.9 .* Run `tollgraph schema compose --subgraph as-before`/,
    ],
    [
      'another tool',
      (text) => text.replace(/^#.*/gm, ''),
      /was not composed by Tollgraph\. Run `tollgraph schema compose /,
    ],
    ['half a file', (text) => text.slice(0, 5000), /TOLLGRAPH_SUPERGRAPH names a file that can't be served/],
  ])('a supergraph of %s is refused', async ([, edit, message]) => {
    const file = fileWith(edit(exampleSupergraph().supergraphSdl));

    await expect(startServer({ TOLLGRAPH_SUPERGRAPH: file })).rejects.toThrow(message);
  });

  test("a subgraph's secret may not be the admin key", async () => {
    const settings = {
      TOLLGRAPH_SUPERGRAPH: fileWith(exampleSupergraph().supergraphSdl),
      TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET: ADMIN_KEY,
    };

    await expect(startServer(settings)).rejects.toThrow('TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET must differ');
  });
});

describe('the command', () => {
  test('composes from a running subgraph, and exits with 1 for a fault and 2 for bad use', async () => {
    const secret = 'the-secret-of-projects-0123456789abcdef';
    const example = await startProjects({ sdl: EXAMPLE_SDL, secret, port: 0 });
    onTestFinished(() => example.stop());
    const cwd = scratchFolder();
    const schema = (...args) =>
      runCli(['schema', ...args], { cwd, env: { TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET: secret } });
    const broken = fileWith('type Query {\n  tasks: \n}', 'tasks.graphql');

    const [composed, refused, misused] = await Promise.all([
      schema('compose', '--subgraph', `projects=${example.url}`, '--output', 'out/supergraph.graphql'),
      schema('compose', '--subgraph', `tasks=${broken}@${ADDRESS}`, '--output', 'refused.graphql', '--json'),
      schema('check', resolve(cwd, 'missing.graphql')),
    ]);

    expect(composed).toMatchObject({
      code: 0,
      stdout: 'Composed Tollgraph with projects into out/supergraph.graphql.\n',
    });
    const file = join(cwd, 'out/supergraph.graphql');
    expect(readFileSync(file, 'utf8')).toMatch(/ssoUrl: String.* @entitled\(feature: "sso"\)/);
    expect(
      (await checkSupergraph(file, { against: fileWith(exampleSupergraph().supergraphSdl) })).problems,
    ).toEqual([]);
    expect([refused.code, JSON.parse(refused.stdout).problems]).toMatchObject([
      1,
      [{ subgraph: 'tasks', file: broken, line: 3 }],
    ]);
    expect(existsSync(join(cwd, 'refused.graphql'))).toBe(false);
    expect(misused).toMatchObject({ code: 2, stderr: expect.stringContaining('missing.graphql') });
  });
});
