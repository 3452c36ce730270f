import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldDefinitionNode,
  Kind,
  parse,
  type SelectionSetNode,
  type TypeNode,
  visit,
} from 'graphql';
import { PUBLIC_ENTITIES } from '../../gateway/federation/entities.js';
import { directiveNode, TOLLGRAPH } from '../../gateway/federation/schema-files.js';
import { ENTITLED } from '../../gateway/foreign/gates.js';
import { fieldSet } from '../../gateway/foreign/requirements.js';
import { getOrCreate } from '../../platform/collections.js';
import { type Supergraph, type TypeWithFields, usesOf } from './supergraph.js';
import { type Gate, ROOT_NAMES } from './team-subgraph.js';

const ENTITLED_DEFINITION = `directive @${ENTITLED}(feature: String!) repeatable on FIELD_DEFINITION`;

/**
 * The supergraph as the gateway serves it, and the fields that this has made nullable.
 *
 * - A field that a team adds to a type of ours is nullable, so that its failure can't erase ours beside it.
 * - So is an `@entitled` field, so that its refusal can't erase the object that it is on.
 * - `@provides` is gone, so that a field always comes from its owner, who checks the caller.
 * - `@entitled` is on each field that needs it.
 */
export function forTheGateway(
  supergraph: Supergraph,
  gates: readonly Gate[],
): { document: DocumentNode; madeNullable: string[] } {
  const features = spreadGates(supergraph, gates);
  const nullable = fieldsToRelax(supergraph, features);
  const edit = (type: TypeWithFields): TypeWithFields => ({
    ...type,
    fields: type.fields?.map((field): FieldDefinitionNode => {
      const coordinate = `${type.name.value}.${field.name.value}`;
      const isRelaxed = nullable.has(coordinate);
      const entitled = [...(features.get(coordinate) ?? [])].map((key) =>
        directiveNode(`@${ENTITLED}(feature: "${key}")`),
      );
      return {
        ...field,
        type: isRelaxed && field.type.kind === Kind.NON_NULL_TYPE ? field.type.type : field.type,
        directives: [
          ...(field.directives ?? []).map((directive) => editJoin(directive, isRelaxed)),
          ...entitled,
        ],
      };
    }),
  });
  const edited = visit(supergraph.document, {
    ObjectTypeDefinition: { leave: edit },
    InterfaceTypeDefinition: { leave: edit },
  });
  const definitions = [
    ...edited.definitions,
    ...(features.size > 0 ? parse(ENTITLED_DEFINITION).definitions : []),
  ];
  return { document: { ...edited, definitions }, madeNullable: [...nullable] };
}

function editJoin(directive: ConstDirectiveNode, isRelaxed: boolean): ConstDirectiveNode {
  if (directive.name.value !== 'join__field') return directive;
  const kept = directive.arguments?.filter(({ name }) => name.value !== 'provides');
  return {
    ...directive,
    arguments: kept?.map((argument) =>
      isRelaxed && argument.name.value === 'type' && argument.value.kind === Kind.STRING
        ? { ...argument, value: { ...argument.value, value: argument.value.value.replace(/!$/, '') } }
        : argument,
    ),
  };
}

function fieldsToRelax(supergraph: Supergraph, gated: ReadonlyMap<string, unknown>): Set<string> {
  const coordinates = new Set<string>();
  for (const type of supergraph.typesWithFields) {
    const typeName = type.name.value;
    const isOurs = PUBLIC_ENTITIES.has(typeName) || ROOT_NAMES.includes(typeName);
    for (const { name, type: fieldType } of type.fields ?? []) {
      if (!isOurs && !gated.has(`${typeName}.${name.value}`)) continue;
      if (
        fieldType.kind !== Kind.NON_NULL_TYPE ||
        supergraph.subgraphsOf(typeName, name.value).includes(TOLLGRAPH)
      )
        continue;
      // An interface can't promise more than a type that implements it.
      for (const holder of [type, ...(type.interfaces ?? [])].map(({ name }) => name.value))
        if (supergraph.field(holder, name.value)) coordinates.add(`${holder}.${name.value}`);
    }
  }
  return coordinates;
}

/** A gate on an interface's field holds for each implementation, and one on any field for those that `@requires` it. */
function spreadGates(supergraph: Supergraph, gates: readonly Gate[]): Map<string, Set<string>> {
  const dependents = new Map<string, string[]>();
  for (const type of supergraph.typesWithFields) {
    const typeName = type.name.value;
    for (const field of type.fields ?? []) {
      const required = usesOf(field, 'join__field').flatMap(({ requires }) =>
        typeof requires === 'string' ? coordinatesIn(supergraph, typeName, fieldSet(requires)) : [],
      );
      const inherited = (type.interfaces ?? []).map(({ name }) => `${name.value}.${field.name.value}`);
      for (const source of [...required, ...inherited])
        getOrCreate(dependents, source, () => []).push(`${typeName}.${field.name.value}`);
    }
  }
  const features = new Map<string, Set<string>>();
  const add = (coordinate: string, feature: string): void => {
    const known = getOrCreate(features, coordinate, () => new Set());
    if (known.has(feature)) return;
    known.add(feature);
    for (const dependent of dependents.get(coordinate) ?? []) add(dependent, feature);
  };
  for (const { typeName, fieldName, feature } of gates) add(`${typeName}.${fieldName}`, feature);
  return features;
}

function coordinatesIn(
  supergraph: Supergraph,
  typeName: string,
  set: SelectionSetNode | undefined,
): string[] {
  return (set?.selections ?? []).flatMap((selection) => {
    if (selection.kind === Kind.FRAGMENT_SPREAD) return [];
    if (selection.kind === Kind.INLINE_FRAGMENT)
      return coordinatesIn(
        supergraph,
        selection.typeCondition?.name.value ?? typeName,
        selection.selectionSet,
      );
    const field = supergraph.field(typeName, selection.name.value);
    return [
      ...[typeName, ...supergraph.implementersOf(typeName)].map(
        (holder) => `${holder}.${selection.name.value}`,
      ),
      ...(field ? coordinatesIn(supergraph, nameOfType(field.type), selection.selectionSet) : []),
    ];
  });
}

function nameOfType(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : nameOfType(type.type);
}
