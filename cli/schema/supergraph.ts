import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldDefinitionNode,
  type InterfaceTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  type TypeDefinitionNode,
  isTypeDefinitionNode,
  valueFromASTUntyped,
} from 'graphql';
import { unique } from '../../platform/collections.js';

export type TypeWithFields = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;

interface Directed {
  directives?: readonly ConstDirectiveNode[];
}

/** The arguments of each use of a directive. */
export function usesOf({ directives = [] }: Directed, name: string): Record<string, unknown>[] {
  return directives
    .filter((directive) => directive.name.value === name)
    .map((use) =>
      Object.fromEntries(
        (use.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
      ),
    );
}

/** Reads which subgraph has what from a supergraph's `@join__` directives. */
export class Supergraph {
  readonly types = new Map<string, TypeDefinitionNode>();
  private readonly names = new Map<unknown, string>();

  constructor(readonly document: DocumentNode) {
    for (const type of document.definitions.filter(isTypeDefinitionNode))
      this.types.set(type.name.value, type);
    const graphs = this.types.get('join__Graph');
    for (const value of graphs?.kind === Kind.ENUM_TYPE_DEFINITION ? (graphs.values ?? []) : [])
      this.names.set(value.name.value, String(usesOf(value, 'join__graph')[0]?.name));
  }

  get typesWithFields(): TypeWithFields[] {
    return [...this.types.values()].filter(
      (type) => type.kind === Kind.OBJECT_TYPE_DEFINITION || type.kind === Kind.INTERFACE_TYPE_DEFINITION,
    );
  }

  nameOf(graph: unknown): string {
    return this.names.get(graph) ?? String(graph);
  }

  field(typeName: string, fieldName: string | undefined): FieldDefinitionNode | undefined {
    const type = this.types.get(typeName);
    const hasFields =
      type?.kind === Kind.OBJECT_TYPE_DEFINITION || type?.kind === Kind.INTERFACE_TYPE_DEFINITION;
    return hasFields ? type.fields?.find(({ name }) => name.value === fieldName) : undefined;
  }

  /** The subgraphs that declare a type, or that resolve one of its fields. */
  subgraphsOf(typeName: string, fieldName?: string): string[] {
    const ofField = usesOf(this.field(typeName, fieldName) ?? {}, 'join__field').filter(({ graph }) => graph);
    const joins = ofField.length > 0 ? ofField : usesOf(this.types.get(typeName) ?? {}, 'join__type');
    return unique(joins.filter(({ external }) => !external).map(({ graph }) => this.nameOf(graph)));
  }

  implementersOf(interfaceName: string): string[] {
    return this.typesWithFields
      .filter(({ interfaces }) => interfaces?.some(({ name }) => name.value === interfaceName))
      .map(({ name }) => name.value);
  }
}
