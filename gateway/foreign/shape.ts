import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getOperationAST,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  isAbstractType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';

/** Where a reply holds the key of one of our entities. No caller's alias reaches a subgraph in this form. */
export function keyAliasOf(typeName: string): string {
  return `_keyOf${typeName}`;
}

interface Scope {
  schema: GraphQLSchema;
  fragments: ReadonlyMap<string, FragmentDefinitionNode>;
}

/** What an operation asks for at one place of its reply. It leaves `@skip` and `@include` to the subgraph. */
export class Shape {
  readonly namedType: GraphQLNamedType;
  /** Empty for a scalar or an enum. */
  readonly objectTypes: readonly GraphQLObjectType[];
  private readonly fieldsByType = new Map<GraphQLObjectType, Map<string, Shape>>();

  private constructor(
    private readonly scope: Scope,
    readonly coordinate: string,
    readonly type: GraphQLOutputType,
    readonly nodes: readonly (FieldNode | OperationDefinitionNode)[],
  ) {
    const named = (this.namedType = getNamedType(type));
    this.objectTypes = isAbstractType(named)
      ? scope.schema.getPossibleTypes(named)
      : isObjectType(named)
        ? [named]
        : [];
  }

  static of(schema: GraphQLSchema, document: DocumentNode): Shape {
    const operation = getOperationAST(document) as OperationDefinitionNode;
    const fragments = document.definitions.filter(
      (definition) => definition.kind === Kind.FRAGMENT_DEFINITION,
    );
    const scope = {
      schema,
      fragments: new Map(fragments.map((fragment) => [fragment.name.value, fragment])),
    };
    return new Shape(scope, '', schema.getRootType(operation.operation) as GraphQLObjectType, [operation]);
  }

  /** By response key, and without `__typename`. */
  fieldsOf(type: GraphQLObjectType): ReadonlyMap<string, Shape> {
    return getOrCreate(this.fieldsByType, type, () => {
      const found = new Map<string, FieldNode[]>();
      for (const { selectionSet } of this.nodes) this.collect(type, selectionSet, found);
      const shapes = new Map<string, Shape>();
      for (const [responseKey, nodes] of found) {
        const field = type.getFields()[(nodes[0] as FieldNode).name.value];
        if (field)
          shapes.set(responseKey, new Shape(this.scope, `${type.name}.${field.name}`, field.type, nodes));
      }
      return shapes;
    });
  }

  private collect(
    type: GraphQLObjectType,
    set: SelectionSetNode | undefined,
    found: Map<string, FieldNode[]>,
  ): void {
    const { schema, fragments } = this.scope;
    for (const selection of set?.selections ?? []) {
      if (selection.kind === Kind.FIELD) {
        getOrCreate(found, (selection.alias ?? selection.name).value, () => []).push(selection);
        continue;
      }
      const fragment =
        selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      const condition = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : type;
      if (condition === type || (isAbstractType(condition) && schema.isSubType(condition, type)))
        this.collect(type, fragment?.selectionSet, found);
    }
  }
}
