import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type InlineFragmentNode,
  isAbstractType,
  isCompositeType,
  Kind,
  print,
  type SelectionNode,
  separateOperations,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import { PUBLIC_ENTITIES } from '../federation/entities.js';
import type { Gates } from './gates.js';
import { keyAliasOf, Shape } from './shape.js';

/** What is sent to a foreign subgraph. */
export interface Wording {
  query: string;
  variableNames: ReadonlySet<string>;
}

/** An operation that the router wants a foreign subgraph to run. It is worked out once, and serves every caller. */
export class ForeignRequest {
  readonly shape: Shape;
  /** The coordinates of the `@entitled` fields that it selects. */
  readonly gated = new Set<string>();
  private readonly wordings = new Map<string, Wording>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly document: DocumentNode,
    gates: Gates,
  ) {
    this.shape = Shape.of(schema, document);
    const types = new TypeInfo(schema);
    const Field = ({ name }: FieldNode): void => {
      const parent = types.getParentType();
      for (const typeName of parent ? this.namesOf(parent) : [])
        if (gates.has(`${typeName}.${name.value}`)) this.gated.add(`${typeName}.${name.value}`);
    };
    visit(document, visitWithTypeInfo(types, { Field }));
  }

  /** The operation without the refused fields, and with the key of each entity of ours that it may return. */
  without(refused: ReadonlyMap<string, unknown>): Wording {
    return getOrCreate(this.wordings, [...refused.keys()].sort().join(), () => {
      const [used = this.document] = Object.values(separateOperations(this.rewrite(refused)));
      const variableNames = new Set<string>();
      visit(used, {
        VariableDefinition: () => false,
        Variable: ({ name }) => void variableNames.add(name.value),
      });
      const query = print(
        visit(used, {
          VariableDefinition: ({ variable }) => (variableNames.has(variable.name.value) ? undefined : null),
        }),
      );
      return { query, variableNames };
    });
  }

  private rewrite(refused: ReadonlyMap<string, unknown>): DocumentNode {
    const types = new TypeInfo(this.schema);
    const leaveField = (field: FieldNode): SelectionNode => {
      const [parent, type] = [types.getParentType(), getNamedType(types.getType())];
      const identified =
        field.selectionSet && isCompositeType(type) && field.name.value !== '_entities'
          ? {
              ...field,
              selectionSet: selectionSetOf([...this.identifiers(type), ...field.selectionSet.selections]),
            }
          : field;
      const typeNames = parent ? this.namesOf(parent) : [];
      const allowed = typeNames.filter((typeName) => !refused.has(`${typeName}.${field.name.value}`));
      if (allowed.length === typeNames.length) return identified;
      // On an interface, the field stays for the types on which it is not refused.
      const selections = [
        fieldNode('__typename'),
        ...allowed.map((typeName) => fragmentOn(typeName, identified)),
      ];
      return { kind: Kind.INLINE_FRAGMENT, selectionSet: selectionSetOf(selections) };
    };
    return visit(this.document, visitWithTypeInfo(types, { Field: { leave: leaveField } }));
  }

  private identifiers(type: GraphQLCompositeType): SelectionNode[] {
    const keys = this.namesOf(type).flatMap((typeName) => {
      const entity = PUBLIC_ENTITIES.get(typeName);
      return entity ? fragmentOn(typeName, fieldNode(entity.keyField, keyAliasOf(typeName))) : [];
    });
    return isAbstractType(type) ? [fieldNode('__typename'), ...keys] : keys;
  }

  private namesOf(type: GraphQLCompositeType): string[] {
    return (isAbstractType(type) ? this.schema.getPossibleTypes(type) : [type]).map(({ name }) => name);
  }
}

function selectionSetOf(selections: readonly SelectionNode[]): InlineFragmentNode['selectionSet'] {
  return { kind: Kind.SELECTION_SET, selections };
}

function fieldNode(name: string, alias?: string): FieldNode {
  return {
    kind: Kind.FIELD,
    name: { kind: Kind.NAME, value: name },
    alias: alias === undefined ? undefined : { kind: Kind.NAME, value: alias },
  };
}

function fragmentOn(typeName: string, field: FieldNode): InlineFragmentNode {
  return {
    kind: Kind.INLINE_FRAGMENT,
    typeCondition: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value: typeName } },
    selectionSet: selectionSetOf([field]),
  };
}
