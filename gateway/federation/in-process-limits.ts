import {
  type ConstDirectiveNode,
  getNamedType,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  Kind,
} from 'graphql';
import { groupBy } from '../../platform/collections.js';
import type { BuiltSubgraph } from '../../platform/subgraph/build.js';
import { unsupportedFeature } from '../../platform/subgraph/directives.js';

/** A type as one subgraph has it. */
interface Declaration<Type = GraphQLNamedType> {
  subgraph: BuiltSubgraph;
  type: Type;
}

/** The router hands a key on as it is, whereas a standard one would serialize it first. */
const KEY_TYPES = ['ID!', 'String!', 'Int!'];

/**
 * Throws on a valid federated schema that `inProcessSchema` would answer differently from a standard router.
 * Directives that it does not know are refused earlier, as each subgraph is built.
 */
export function refuseUnsupportedFederation(subgraphs: readonly BuiltSubgraph[]): void {
  const all = subgraphs.flatMap((subgraph) =>
    Object.values(subgraph.schema.getTypeMap())
      // Introspection's and federation's own types are not in the API.
      .filter(({ name }) => !name.startsWith('_'))
      .map((type) => ({ subgraph, type })),
  );
  for (const declarations of groupBy(all, ({ type }) => type.name).values()) {
    const objects = declarations.filter((one): one is Declaration<GraphQLObjectType> =>
      isObjectType(one.type),
    );
    if (objects.some(({ type }) => keysOf(type).length > 0)) checkEntity(objects);
    else if (objects.length > 1) checkSharedType(objects);
    for (const declaration of declarations) {
      checkAbstractType(declaration, declarations.length > 1);
      checkInputs(declaration);
    }
  }
}

/** The router reads one property of the value in hand, and gives it to the reference of the field's first subgraph. */
function checkEntity(declarations: readonly Declaration<GraphQLObjectType>[]): void {
  const [firstKey] = declarations.flatMap(({ type }) => keysOf(type));
  for (const declaration of declarations) {
    const { subgraph, type } = declaration;
    const [key, ...otherKeys] = keysOf(type);
    if (key === undefined) refuse(declaration, null, 'an entity without its @key');
    if (otherKeys.length > 0) refuse(declaration, null, `several keys (${keysOf(type).join('; ')})`);
    const field = type.getFields()[key];
    if (!field) refuse(declaration, null, `a compound or nested @key (${key})`);
    if (key !== firstKey)
      refuse(declaration, key, `a @key that differs between subgraphs (${firstKey} elsewhere)`);
    if (!KEY_TYPES.includes(String(field.type)))
      refuse(declaration, key, `a @key of type ${String(field.type)}`);
    if (subgraph.computedFields.has(`${type.name}.${key}`))
      refuse(declaration, key, 'a @key field with a resolver');

    if (!returns(subgraph, type)) continue;
    for (const name of declarations.flatMap(fieldNames).filter((name) => !type.getFields()[name])) {
      const owner = declarations.find((other) => other.type.getFields()[name]);
      if (owner && !owner.subgraph.references.has(type.name))
        refuse(owner, name, `a field behind a @key that is not resolvable, which ${subgraph.name} needs`);
    }
  }
}

/** The router does not note where a value that is no entity came from. It uses the field's first subgraph. */
function checkSharedType(declarations: readonly Declaration<GraphQLObjectType>[]): void {
  for (const declaration of declarations) {
    const { subgraph, type } = declaration;
    const isRoot = ['Query', 'Mutation', 'Subscription'].includes(type.name);
    for (const field of Object.values(type.getFields()).filter(({ name }) => !name.startsWith('_'))) {
      const sharers = declarations.filter((other) => other.type.getFields()[field.name]).length;
      if (isRoot) {
        if (sharers > 1) refuse(declaration, field.name, 'a @shareable root field');
      } else if (subgraph.computedFields.has(`${type.name}.${field.name}`))
        refuse(declaration, field.name, 'a @shareable field with a resolver');
      else if (sharers < declarations.length)
        refuse(declaration, field.name, 'a @shareable type whose fields differ between subgraphs');
      else if (keysOf(getNamedType(field.type)).length > 0)
        refuse(declaration, field.name, 'a @shareable field that returns an entity');
    }
  }
}

/** The router notes an entity's subgraph only where a field's own type is that entity. */
function checkAbstractType(declaration: Declaration, isShared: boolean): void {
  const { subgraph, type } = declaration;
  if (!isAbstractType(type)) return;
  if (keysOf(type).length > 0) refuse(declaration, null, 'a @key on an interface');
  if (isShared) refuse(declaration, null, 'a union or interface that several subgraphs declare');
  const entity = subgraph.schema.getPossibleTypes(type).find((member) => keysOf(member).length > 0);
  if (entity) refuse(declaration, null, `an entity (${entity.name}) as a member of a union or interface`);
}

/** Resolvers get their arguments as the API schema reads them, and their own subgraph's schema adds nothing. */
function checkInputs(declaration: Declaration): void {
  const { type } = declaration;
  const check = (path: string, { astNode, defaultValue }: GraphQLArgument | GraphQLInputField): void => {
    if (defaultValue !== undefined && astNode?.directives?.some(({ name }) => name.value === 'inaccessible'))
      refuse(declaration, path, 'an @inaccessible input with a default');
  };
  if (isInputObjectType(type)) for (const field of Object.values(type.getFields())) check(field.name, field);
  if (isObjectType(type)) {
    for (const field of Object.values(type.getFields()))
      for (const argument of field.args) check(`${field.name}.${argument.name}`, argument);
  }
  const renamed = isEnumType(type) && type.getValues().find(({ name, value }) => name !== value);
  if (renamed) refuse(declaration, renamed.name, 'an enum value that is not its own name in code');
}

function refuse({ subgraph, type }: Declaration, field: string | null, feature: string): never {
  throw unsupportedFeature(subgraph.name, field === null ? type.name : `${type.name}.${field}`, feature);
}

/** The `fields` of each of a type's `@key` directives. */
function keysOf({ astNode }: GraphQLNamedType): string[] {
  const directives: readonly ConstDirectiveNode[] = astNode?.directives ?? [];
  return directives
    .filter(({ name }) => name.value === 'key')
    .flatMap((key) => key.arguments ?? [])
    .flatMap(({ name, value }) =>
      name.value === 'fields' && value.kind === Kind.STRING ? [value.value] : [],
    );
}

function fieldNames({ type }: Declaration<GraphQLObjectType>): string[] {
  return Object.keys(type.getFields());
}

function returns({ schema }: BuiltSubgraph, entity: GraphQLObjectType): boolean {
  return Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .some((type) => Object.values(type.getFields()).some((field) => getNamedType(field.type) === entity));
}
