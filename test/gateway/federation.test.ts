import 'reflect-metadata';
import {
  Arg,
  createUnionType,
  Directive,
  Field,
  FieldResolver,
  InterfaceType,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
} from 'type-graphql';
import { expect, test } from 'vitest';
import { inProcessSchema } from '../../gateway/federation/in-process.js';
import { system } from '../../platform/access/rules.js';
import { Allow } from '../../platform/subgraph/decorators.js';
import { Subgraph } from '../../platform/subgraph/subgraph.js';

const KEY = '@key(fields: "id")';
const STUB = '@key(fields: "id", resolvable: false)';

function decorate(target, name, ...decorators) {
  for (const decorator of decorators)
    decorator(target.prototype, name, Object.getOwnPropertyDescriptor(target.prototype, name));
}

/** An object type. A field is a string unless it has a `type`, and may have a `directive` or be a `method`. */
function objectType(name, directives, fields, declare = ObjectType(name)) {
  class Type {}
  for (const [field, { type = String, directive, method, ...options }] of Object.entries(fields)) {
    if (method) Type.prototype[field] = () => '';
    decorate(
      Type,
      field,
      Field(() => type, options),
      ...(directive ? [Directive(directive)] : []),
    );
  }
  for (const decorator of [declare, ...directives.map((text) => Directive(text))]) decorator(Type);
  return Type;
}

const thing = (directives, fields = {}) => objectType('Thing', directives, { id: {}, ...fields });

/** A subgraph with one root field, which returns `type`. It has a resolver for each field of `resolves`. */
function subgraph(name, type, { root = name, entity = type, resolves = [], argument } = {}) {
  class Root {}
  Root.prototype[root] = () => null;
  Reflect.defineMetadata('design:paramtypes', argument ? [String] : [], Root.prototype, root);
  for (const decorator of argument ?? []) decorator(Root.prototype, root, 0);
  decorate(
    Root,
    root,
    Query(() => type),
    Allow(system),
  );
  for (const field of resolves) {
    Root.prototype[field] = () => '';
    decorate(
      Root,
      field,
      FieldResolver(() => String),
    );
  }
  Resolver(() => type)(Root);
  const references = entity ? [{ entity, typeName: 'Thing', keyField: 'id', load: () => null }] : [];
  return new Subgraph(name, [{ resolvers: [Root], references }]);
}

const billing = (type, options) => subgraph('billing', type, options);
const catalog = (type, options) => subgraph('catalog', type, options);
const VALUE = { entity: null };
const shared = (fields) => thing(['@shareable'], fields);

/** What start-up does to get the API's schema. */
const start = (subgraphs) =>
  inProcessSchema(
    'type Query { billing: String }',
    subgraphs.map(({ built }) => built),
  );

test('entities with one key, stubs and plain shared types are accepted', () => {
  start([catalog(thing([KEY], { name: {} })), billing(thing([KEY]), { resolves: ['price'] })]);
  start([catalog(thing([KEY], { name: {} })), billing(thing([STUB]), VALUE)]);
  start([catalog(shared(), VALUE), billing(shared(), VALUE)]);
});

test.for([
  '@requires(fields: "id")',
  '@provides(fields: "id")',
  '@external',
  '@override(from: "catalog")',
  '@authenticated',
  '@requiresScopes(scopes: [["read"]])',
  '@policy(policies: [["own"]])',
  '@federation__external',
])('%s on a field is refused', (directive) => {
  expect(() => start([billing(thing([KEY], { price: { directive } }))])).toThrow(
    `Thing.price in the billing subgraph uses ${directive.split('(')[0]}, which the in-process router does not implement.`,
  );
});

test.for(['@interfaceObject', '@context(name: "owner")', '@extends'])(
  '%s on a type is refused',
  (directive) => {
    expect(() => start([billing(thing([KEY, directive]))])).toThrow(
      `Thing in the billing subgraph uses ${directive.split('(')[0]},`,
    );
  },
);

const withArgument = (directive) => ({
  argument: [Arg('size', () => String, { defaultValue: 'small' }), Directive(directive)],
});

test.for([
  [
    'Query.billing.size',
    '@fromContext',
    () => [billing(thing([KEY]), withArgument('@fromContext(field: "$a { b }")'))],
  ],
  [
    'Query.billing.size',
    'an @inaccessible input with a default',
    () => [billing(thing([KEY]), withArgument('@inaccessible'))],
  ],
  [
    'Thing',
    'a compound or nested @key (id sku)',
    () => [billing(thing(['@key(fields: "id sku")'], { sku: {} }))],
  ],
  [
    'Thing',
    'a compound or nested @key (owner { id })',
    () => [
      billing(
        thing(['@key(fields: "owner { id }")'], { owner: { type: objectType('Owner', [], { id: {} }) } }),
      ),
    ],
  ],
  ['Thing', 'several keys', () => [billing(thing([KEY, '@key(fields: "sku")'], { sku: {} }))]],
  [
    'Thing.sku',
    'a @key that differs between subgraphs',
    () => [catalog(thing([KEY])), billing(thing(['@key(fields: "sku")'], { sku: {} }))],
  ],
  ['Thing', 'an entity without its @key', () => [catalog(thing([KEY])), billing(shared(), VALUE)]],
  ['Thing.id', 'a @key of type String,', () => [billing(thing([KEY], { id: { nullable: true } }))]],
  ['Thing.id', 'a @key field with a resolver', () => [billing(thing([KEY]), { resolves: ['id'] })]],
  [
    'Thing.price',
    'a field behind a @key that is not resolvable',
    () => [catalog(thing([KEY])), billing(thing([STUB], { price: {} }), VALUE)],
  ],
  [
    'Thing.id',
    'a @shareable field with a resolver',
    () => [catalog(shared(), VALUE), billing(shared(), { ...VALUE, resolves: ['id'] })],
  ],
  [
    'Thing.price',
    'a @shareable type whose fields differ',
    () => [catalog(shared(), VALUE), billing(shared({ price: {} }), VALUE)],
  ],
  [
    'Box.thing',
    'a @shareable field that returns an entity',
    () =>
      [billing, catalog].map((declare) => {
        const entity = thing([KEY]);
        return declare(objectType('Box', ['@shareable'], { thing: { type: entity } }), { entity });
      }),
  ],
  [
    'Query.billing',
    'a @shareable root field',
    () => [billing(thing([KEY])), catalog(thing([KEY]), { root: 'billing' })],
  ],
  [
    'Found',
    'an entity (Thing) as a member of a union or interface',
    () => {
      const entity = thing([KEY]);
      const found = createUnionType({ name: 'Found', types: () => [entity] });
      return [billing(objectType('Box', [], { found: { type: found } }), { entity })];
    },
  ],
  [
    'Found',
    'a union or interface that several subgraphs declare',
    () =>
      [billing, catalog].map((declare, index) => {
        const member = objectType(`Member${index}`, [], { id: {} });
        const found = createUnionType({ name: 'Found', types: () => [member] });
        return declare(objectType(`Box${index}`, [], { found: { type: found } }), VALUE);
      }),
  ],
  [
    'Node',
    'a @key on an interface',
    () => [billing(objectType('Node', [KEY], { id: {} }, InterfaceType('Node')), VALUE)],
  ],
  [
    'Size.SMALL',
    'an enum value that is not its own name',
    () => {
      const sizes = { SMALL: 's' };
      registerEnumType(sizes, { name: 'Size' });
      return [billing(thing([KEY], { size: { type: sizes } }))];
    },
  ],
  [
    'Tag.label',
    'a @shareable field with a resolver',
    () =>
      [billing, catalog].map((declare) =>
        declare(objectType('Tag', ['@shareable'], { label: { method: true } }), VALUE),
      ),
  ],
])('%s is refused for %s', ([coordinate, feature, subgraphs]) => {
  expect(() => start(subgraphs())).toThrow(`${coordinate} in the billing subgraph uses ${feature}`);
});
