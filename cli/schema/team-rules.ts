import {
  type GraphQLNamedType,
  type GraphQLSchema,
  isEnumType,
  isInputObjectType,
  isObjectType,
  Kind,
} from 'graphql';
import { PUBLIC_ENTITIES } from '../../gateway/federation/entities.js';
import { TOLLGRAPH } from '../../gateway/federation/schema-files.js';
import type { SchemaProblem } from './problems.js';
import { type Supergraph, usesOf } from './supergraph.js';
import { type Gate, ROOT_NAMES } from './team-subgraph.js';

/** A router must act on these, and a rule that is ignored is worse than one that is refused. */
const UNENFORCED = /^(authenticated|requiresScopes|policy|context)$/;

type Report = (typeName: string, fieldName: string | undefined, message: string, graph?: unknown) => void;

/**
 * What composes, but would let a team's subgraph change Tollgraph's part of the graph, or needs what the gateway
 * does not do. It reads the supergraph, where a directive has one name however a subgraph has imported it.
 */
export function brokenRules(
  supergraph: Supergraph,
  api: GraphQLSchema,
  own: GraphQLSchema,
  gates: readonly Gate[],
): SchemaProblem[] {
  const problems: SchemaProblem[] = [];
  const report: Report = (typeName, fieldName, message, graph) => {
    const suspects = [...supergraph.subgraphsOf(typeName, fieldName), ...supergraph.subgraphsOf(typeName)];
    const subgraph = graph ? supergraph.nameOf(graph) : suspects.find((name) => name !== TOLLGRAPH);
    problems.push({ subgraph, coordinate: fieldName ? `${typeName}.${fieldName}` : typeName, message });
  };
  checkJoins(supergraph, own, report);
  checkEntities(supergraph, report);
  for (const type of Object.values(own.getTypeMap())) checkUnchanged(type, api.getType(type.name), report);
  for (const { subgraph, typeName, fieldName } of gates) {
    const keys = usesOf(supergraph.types.get(typeName) ?? {}, 'join__type').map(({ key }) => key);
    const isKey = keys.some(
      (key) =>
        typeof key === 'string' &&
        key
          .replace(/\{.*\}/s, '')
          .split(/\W+/)
          .includes(fieldName),
    );
    if (isKey || membersOf(own.getType(typeName)).has(fieldName)) {
      const message = "@entitled can't be on a key, or on one of Tollgraph's fields.";
      problems.push({ subgraph, coordinate: `${typeName}.${fieldName}`, message });
    }
  }
  return problems;
}

function checkJoins(supergraph: Supergraph, own: GraphQLSchema, report: Report): void {
  for (const type of supergraph.typesWithFields) {
    const typeName = type.name.value;
    const ownFields = membersOf(own.getType(typeName));
    for (const { graph, isInterfaceObject } of usesOf(type, 'join__type'))
      if (isInterfaceObject)
        report(
          typeName,
          undefined,
          'The gateway does not route an @interfaceObject. Extend each type that implements it.',
          graph,
        );
    for (const node of [type, ...(type.fields ?? [])]) {
      const fieldName = node === type ? undefined : node.name.value;
      for (const { name } of node.directives ?? [])
        if (UNENFORCED.test(name.value))
          report(typeName, fieldName, `The gateway does not enforce @${name.value}.`);
      if (typeName === 'Subscription' && fieldName && !ownFields.has(fieldName))
        report(
          typeName,
          fieldName,
          "The gateway serves only Tollgraph's subscriptions. Their selections may have your fields.",
        );
      for (const { graph, override, overrideLabel } of usesOf(node, 'join__field')) {
        if (override && ownFields.has(fieldName ?? ''))
          report(typeName, fieldName, "@override can't take over one of Tollgraph's fields.", graph);
        else if (overrideLabel)
          report(typeName, fieldName, 'The gateway does not route an @override by its label.', graph);
      }
    }
  }
}

/** The gateway can tell who may see an entity of ours only by its own name and key. */
function checkEntities(supergraph: Supergraph, report: Report): void {
  for (const [typeName, { keyField }] of PUBLIC_ENTITIES) {
    const type = supergraph.types.get(typeName);
    if (type?.kind !== Kind.OBJECT_TYPE_DEFINITION) continue;
    for (const { graph, key } of usesOf(type, 'join__type'))
      if (String(key).trim() !== keyField)
        report(typeName, undefined, `Its one key must be @key(fields: "${keyField}").`, graph);
    for (const { graph, interface: name } of usesOf(type, 'join__implements')) {
      if (usesOf(supergraph.types.get(String(name)) ?? {}, 'join__type').some(({ key }) => key))
        report(typeName, undefined, `It can't implement ${String(name)}, an interface with a @key.`, graph);
    }
  }
}

function checkUnchanged(
  ours: GraphQLNamedType,
  composed: GraphQLNamedType | null | undefined,
  report: Report,
): void {
  if (!composed) return report(ours.name, undefined, "This would hide one of Tollgraph's types.");
  const [before, after] = [membersOf(ours), membersOf(composed)];
  for (const [name, signature] of before) {
    if (after.get(name) !== signature)
      report(
        ours.name,
        name,
        `This would ${after.has(name) ? 'change' : 'hide'} Tollgraph's \`${signature}\`.`,
      );
  }
  if (PUBLIC_ENTITIES.has(ours.name) || ROOT_NAMES.includes(ours.name)) return;
  for (const name of after.keys())
    if (!before.has(name))
      report(
        ours.name,
        name,
        `Tollgraph has a ${ours.name} without it, which can't be extended. Rename yours.`,
      );
}

/** Each field or value, with all of it that a caller relies on. */
function membersOf(type: GraphQLNamedType | null | undefined): Map<string, string> {
  if (isEnumType(type)) return new Map(type.getValues().map(({ name }) => [name, name]));
  if (!isObjectType(type) && !isInputObjectType(type)) return new Map();
  return new Map(
    Object.values<Member>(type.getFields()).map(({ name, type: fieldType, args = [] }) => {
      const parameters = args.map((argument) => `${argument.name}: ${String(argument.type)}`).sort();
      return [
        name,
        `${name}${parameters.length > 0 ? `(${parameters.join(', ')})` : ''}: ${String(fieldType)}`,
      ];
    }),
  );
}

interface Member {
  name: string;
  type: { toString(): string };
  args?: readonly Member[];
}
