import {
  getNamedType,
  getNullableType,
  graphql,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredArgument,
  isRequiredInputField,
} from 'graphql';
import { Query, Resolver } from 'type-graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiSchema } from '../../cli/app.js';
import { subgraphs } from '../../cli/subgraphs.js';
import { authenticator } from '../../gateway/auth/authenticator.js';
import { getOrCreate } from '../../platform/collections.js';
import { buildSubgraph } from '../../platform/subgraph/build.js';
import { createContext } from '../../platform/subgraph/context.js';
import { company } from '../support/clerk.js';
import { NOW, startSharedServer } from '../support/server.js';
import { consumerKey, everyCaller } from './callers.js';

// Each file in `areas/` says who may use some root fields and see some entities, and may `prepare` the data for that.
const areas = Object.values(import.meta.glob('./areas/*.ts', { eager: true }));
const expectedRootFields = Object.assign({}, ...areas.map((area) => area.rootFields));
const expectedEntities = Object.assign({}, ...areas.map((area) => area.entities));

const schema = apiSchema();
const rootFields = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].flatMap(
  (root) =>
    Object.values(root.getFields()).map((field) => ({
      coordinate: `${root.name}.${field.name}`,
      operation: root.name.toLowerCase(),
      field,
    })),
);
const entities = subgraphs.flatMap((subgraph) =>
  (subgraph.built.schema.getType('_Entity')?.getTypes() ?? [])
    .filter(({ name }) => !subgraph.built.sdl.match(new RegExp(`type ${name} @key\\(.*resolvable: false`)))
    .map(({ name }) => ({ coordinate: `${subgraph.name}.${name}`, subgraph, name })),
);

let server, callers, world;

beforeAll(async () => {
  server = await startSharedServer();
  await server.deliver(...company('acme').history, ...company('other').identity);
  world = {
    server,
    cursorOf: async (type) => String((await server.runtime.events.read({ type }, 1))[0].position),
  };
  for (const area of areas) await area.prepare?.(world);
  await server.settle();
  callers = await everyCaller(server);
});

afterAll(() => server.stop());

const SAMPLE_SCALARS = {
  Int: '1',
  Float: '1',
  Boolean: 'true',
  Decimal: '"1"',
  Duration: '"P1M"',
  JSON: '{}',
  DateTime: `"${new Date(NOW).toISOString()}"`,
};

function sampleOf(type) {
  const named = getNamedType(type);
  if (isListType(getNullableType(type))) return '[]';
  if (isEnumType(named)) return named.getValues()[0].name;
  if (!isInputObjectType(named)) return SAMPLE_SCALARS[named.name] ?? '"nothing"';
  const required = Object.values(named.getFields()).filter(isRequiredInputField);
  return `{ ${required.map((field) => `${field.name}: ${sampleOf(field.type)}`).join(' ')} }`;
}

function operationFor({ operation, field }) {
  const args = field.args.filter(isRequiredArgument).map((arg) => `${arg.name}: ${sampleOf(arg.type)}`);
  const selection = 'getFields' in getNamedType(field.type) ? '{ __typename }' : '';
  return `${operation} { ${field.name}${args.length > 0 ? `(${args.join(' ')})` : ''} ${selection} }`;
}

const sockets = new Map();

async function errorsOf(rootField, token) {
  if (rootField.operation !== 'subscription')
    return (await server.request(operationFor(rootField), {}, token)).errors ?? [];
  const socket = getOrCreate(sockets, token, () => server.socket(token));
  const { errors, stop } = await socket.subscribe(operationFor(rootField));
  await socket.query('{ clock { now } }');
  stop();
  return errors;
}

test('every root field and entity has an expectation, and no expectation is left over', () => {
  expect(Object.keys(expectedRootFields).sort()).toEqual(
    rootFields.map(({ coordinate }) => coordinate).sort(),
  );
  expect(Object.keys(expectedEntities).sort()).toEqual(entities.map(({ coordinate }) => coordinate).sort());
});

test.each(rootFields)('$coordinate admits exactly the expected callers', async (rootField) => {
  const admitted = expectedRootFields[rootField.coordinate]
    .replace('portal', 'portal other-portal')
    .split(' ');
  const outcomes = {};
  const expected = {};
  for (const { name, token, is } of callers) {
    const errors = await errorsOf(rootField, token);
    const refusal = errors.find(({ message }) => message.startsWith(`\`${rootField.field.name}\` needs`));
    const fault = errors.find(({ extensions }) => /INTERNAL|GRAPHQL|UNAUTHENTICATED/.test(extensions.code));
    outcomes[name] = refusal?.extensions.code ?? fault?.message ?? 'admitted';
    const isAdmitted = admitted.some((word) => word === 'anyone' || is.includes(word));
    expected[name] = isAdmitted ? 'admitted' : token ? 'FORBIDDEN' : 'UNAUTHENTICATED';
  }
  expect(outcomes).toEqual(expected);
});

test.each(entities)(
  '$coordinate is null in _entities for all but the expected callers',
  async ({ coordinate, subgraph, name }) => {
    const { key, visibleTo } = expectedEntities[coordinate];
    const representation = {
      __typename: name,
      [subgraph.built.references.get(name).keyField]: await key(world),
    };
    const seenBy = [];
    for (const { name: callerName, token } of callers) {
      const caller = await server.runtime.use(authenticator).callerOf(token && `Bearer ${token}`);
      const { data, errors } = await graphql({
        schema: subgraph.built.schema,
        source: 'query ($all: [_Any!]!) { _entities(representations: $all) { __typename } }',
        variableValues: { all: [representation] },
        contextValue: createContext(server.runtime, caller, {
          requestId: 'test',
          address: null,
          userAgent: null,
        }),
      });
      expect(errors).toBeUndefined();
      if (data._entities[0]) seenBy.push(callerName);
    }
    const expected = callers.filter(({ is }) =>
      visibleTo.some((word) => word === 'anyone' || is.includes(word)),
    );
    expect(seenBy).toEqual(expected.map((caller) => caller.name));
  },
);

test("a consumer's API key opens no root field, not even those that need no credential", async () => {
  const key = await consumerKey(server);

  for (const rootField of rootFields) {
    expect(await server.request(operationFor(rootField), {}, key), rootField.coordinate).toMatchObject({
      status: 401,
      errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
    });
  }
  expect(await server.socket(key).closed()).toMatchObject({ code: 4403 });
});

test('the fields that are hidden from the API admit only Tollgraph itself', () => {
  const hidden = subgraphs
    .flatMap(({ built }) => [...built.rules])
    .filter(([coordinate]) => !(coordinate in expectedRootFields));
  expect(hidden.length).toBeGreaterThan(0);
  expect(hidden.filter(([, rule]) => rule.needs !== 'Tollgraph itself')).toEqual([]);
});

test('a subgraph with a root field that has no rule does not start', () => {
  class Careless {
    secret() {}
  }
  Query(() => String)(
    Careless.prototype,
    'secret',
    Object.getOwnPropertyDescriptor(Careless.prototype, 'secret'),
  );
  Resolver()(Careless);

  expect(() => buildSubgraph('billing', [Careless], [])).toThrow('Query.secret has no access rule');
});
