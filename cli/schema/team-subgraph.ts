import {
  type ConstDirectiveNode,
  type ConstValueNode,
  type DocumentNode,
  type GraphQLSchema,
  isObjectType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  type ObjectTypeExtensionNode,
  print,
  visit,
} from 'graphql';
import { PUBLIC_ENTITIES } from '../../gateway/federation/entities.js';
import { directiveNode, sharedTypeNames } from '../../gateway/federation/schema-files.js';
import { ENTITLED, featureOf } from '../../gateway/foreign/gates.js';
import type { SchemaProblem } from './problems.js';
import { usesOf } from './supergraph.js';

type ObjectNode = ObjectTypeDefinitionNode | ObjectTypeExtensionNode;

export interface TeamSubgraph {
  name: string;
  url: string;
  sdl: DocumentNode;
}

export interface Gate {
  subgraph: string;
  typeName: string;
  fieldName: string;
  feature: string;
}

export const ROOT_NAMES = ['Query', 'Mutation', 'Subscription'];

const FEATURE_KEY = /^[a-z0-9]+(?:_[a-z0-9]+)*$/;

/** Makes a team's subgraph ready to compose with `own`, Tollgraph's API, and finds what can be told without composing. */
export function prepare(
  subgraph: TeamSubgraph,
  own: GraphQLSchema,
): { sdl: DocumentNode; gates: Gate[]; problems: SchemaProblem[] } {
  const { gates, problems } = readGates(subgraph);
  const shared = sharedTypeNames();
  return {
    sdl: sharing(withoutEntitled(subgraph.sdl), shared),
    gates,
    problems: [...problems, ...clashes(subgraph, own, shared)],
  };
}

function readGates({ name: subgraph, sdl }: TeamSubgraph): { gates: Gate[]; problems: SchemaProblem[] } {
  const gates: Gate[] = [];
  const problems: SchemaProblem[] = [];
  const roots = new Map<string, string>();
  visit(sdl, {
    OperationTypeDefinition: ({ operation, type }) =>
      void roots.set(
        type.name.value,
        ROOT_NAMES.find((name) => name.toLowerCase() === String(operation)) ?? '',
      ),
  });
  visit(sdl, {
    Directive(directive, _key, _parent, _path, ancestors) {
      if (directive.name.value !== ENTITLED) return;
      const owners = ancestors.flatMap((node) => ('name' in node && node.name ? node : []));
      const [typeName = '', fieldName = ''] = owners.map(({ name }) => name?.value);
      const feature = featureOf(directive as ConstDirectiveNode);
      const refuse = (message: string): void =>
        void problems.push({
          subgraph,
          coordinate: [typeName, fieldName].filter(Boolean).join('.'),
          message,
        });
      if (owners.at(-1)?.kind !== Kind.FIELD_DEFINITION)
        refuse('@entitled belongs on a field of a type or an interface.');
      else if (feature === null || !FEATURE_KEY.test(feature))
        refuse('@entitled takes one argument, the key of a feature, as in @entitled(feature: "sso").');
      else gates.push({ subgraph, typeName: roots.get(typeName) ?? typeName, fieldName, feature });
    },
  });
  return { gates, problems };
}

/** Composition would drop the directive, so it is put on the supergraph afterwards. A team may have declared it in any way. */
function withoutEntitled(sdl: DocumentNode): DocumentNode {
  return visit(sdl, {
    DirectiveDefinition: ({ name }) => (name.value === ENTITLED ? null : undefined),
    Directive(directive) {
      const carriesIt =
        directive.name.value === 'composeDirective' && print(directive).includes(`"@${ENTITLED}"`);
      return directive.name.value === ENTITLED || carriesIt ? null : undefined;
    },
  });
}

/** Marks its copies of our value types `@shareable`, so that a plain Relay `PageInfo` composes. */
function sharing(sdl: DocumentNode, shared: ReadonlySet<string>): DocumentNode {
  let isFederation2 = false;
  const linked = visit(sdl, {
    Directive(directive) {
      if (directive.name.value !== 'link' || !print(directive).includes('specs.apollo.dev/federation/'))
        return undefined;
      isFederation2 = true;
      if (print(directive).includes('"@shareable"')) return undefined;
      const others = directive.arguments?.filter(({ name }) => name.value !== 'import') ?? [];
      const imported = directive.arguments?.find(({ name }) => name.value === 'import')?.value;
      const values = imported?.kind === Kind.LIST ? (imported.values as ConstValueNode[]).map(print) : [];
      return directiveNode(
        `@link(${others.map(print).join(', ')}, import: [${[...values, '"@shareable"'].join(', ')}])`,
      );
    },
  });
  // In Federation 1, every value type is shareable.
  if (!isFederation2) return sdl;
  return visit(linked, {
    ObjectTypeDefinition: (type) =>
      shared.has(type.name.value) && !isOnlyRequired(type) && usesOf(type, 'shareable').length === 0
        ? { ...type, directives: [...(type.directives ?? []), directiveNode('@shareable')] }
        : undefined,
  });
}

/** Whether the type is there only so that a `@requires` can select its fields. */
function isOnlyRequired(type: ObjectNode): boolean {
  const isExternal = ({ directives = [] }: Pick<ObjectNode, 'directives'>): boolean =>
    directives.some(({ name }) => /^(federation__)?external$/.test(name.value));
  return isExternal(type) || (type.fields ?? []).every(isExternal);
}

/** Composition reports these too, but field by field and in terms of query plans. */
function clashes(
  { name: subgraph, sdl }: TeamSubgraph,
  own: GraphQLSchema,
  shared: ReadonlySet<string>,
): SchemaProblem[] {
  return sdl.definitions.flatMap((type): SchemaProblem[] => {
    if (!isTypeDefinitionNode(type) && !isTypeExtensionNode(type)) return [];
    const name = type.name.value;
    const ours = own.getType(name);
    if (!isObjectType(ours) || ROOT_NAMES.includes(name) || PUBLIC_ENTITIES.has(name)) return [];
    const isObject = type.kind === Kind.OBJECT_TYPE_DEFINITION || type.kind === Kind.OBJECT_TYPE_EXTENSION;
    if (isObject && isOnlyRequired(type)) return [];
    if (!isObject || !shared.has(name)) {
      const message = `Tollgraph has a type of this name, which can't be extended. Rename yours. If it is only there for a @requires, mark its fields @external.`;
      return [{ subgraph, coordinate: name, message }];
    }
    return Object.values(ours.getFields())
      .filter((field) => !type.fields?.some(({ name }) => name.value === field.name))
      .map((field) => ({
        subgraph,
        coordinate: `${name}.${field.name}`,
        message: `${name} is shared with Tollgraph, so it needs \`${field.name}: ${String(field.type)}\` too. Add it, or rename your type.`,
      }));
  });
}
