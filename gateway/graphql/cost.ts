import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  type GraphQLArgument,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import type { ValuesOf } from '../../platform/config/settings.js';
import { badInput } from '../../platform/errors.js';
import { DEFAULT_PAGE_SIZE } from '../../platform/subgraph/connection-types.js';

type Limits = ValuesOf<typeof limitSettings>;

export interface CostedOperation {
  schema: GraphQLSchema;
  /** Already validated. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables: Readonly<Record<string, unknown>> | null | undefined;
}

interface Cost {
  depth: number;
  /** The objects that connections could return. */
  nodes: number;
  /** The fields that could be resolved. */
  fields: number;
  /** The same for introspection, which has a bound of its own, so that no setting can refuse the standard query. */
  schemaFields: number;
}

const NO_COST: Cost = { depth: 0, nodes: 0, fields: 0, schemaFields: 0 };

const META_FIELDS = new Map([SchemaMetaFieldDef, TypeMetaFieldDef].map((field) => [field.name, field]));
const INTROSPECTION_LIST_SIZES = new Map(
  Object.entries({ fields: 8, args: 2, inputFields: 2, enumValues: 2, directives: 5 }),
);
/** The standard introspection query comes to about 900. */
const SCHEMA_FIELDS_PER_TYPE = 2500;

/** Each one is a commit. */
const NODES_PER_MUTATION = 100;

/** How many fields an allowed node may bring with it, so that aliases can't multiply the work unseen. */
const FIELDS_PER_NODE = 20;

/** Refuses an operation that could be too large, before any of it runs. */
export function checkCost(operation: CostedOperation, limits: Limits): void {
  const { depth, nodes, fields, schemaFields } = new CostEstimate(operation, limits).total();
  if (
    schemaFields > 0 &&
    schemaFields > SCHEMA_FIELDS_PER_TYPE * Object.keys(operation.schema.getTypeMap()).length
  ) {
    throw badInput('The query asks for the schema several times over.');
  }
  if (depth > limits.queryDepth) {
    throw limitExceeded(
      limitSettings.queryDepth,
      `The query nests ${depth} deep, and the limit is ${limits.queryDepth}`,
    );
  }
  const estimate = Math.ceil(Math.max(nodes, fields / FIELDS_PER_NODE));
  if (estimate > limits.queryNodes) {
    throw limitExceeded(
      limitSettings.queryNodes,
      `The query could return ${estimate} nodes, and the limit is ${limits.queryNodes}`,
    );
  }
}

class CostEstimate {
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  // Each fragment is costed once, so that nested spreads can't make the estimate itself slow.
  private readonly fragmentCosts = new Map<string, Cost>();
  private readonly variables: Record<string, unknown> = {};

  constructor(
    private readonly request: CostedOperation,
    private readonly limits: Limits,
  ) {
    for (const definition of request.document.definitions) {
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    }
    for (const { variable, defaultValue } of request.operation.variableDefinitions ?? []) {
      const given = request.variables?.[variable.name.value];
      this.variables[variable.name.value] =
        given === undefined && defaultValue ? valueFromASTUntyped(defaultValue) : given;
    }
  }

  total(): Cost {
    const { schema, operation } = this.request;
    return this.ofSelections(operation.selectionSet, schema.getRootType(operation.operation) ?? undefined);
  }

  private ofSelections(
    selectionSet: SelectionSetNode | undefined,
    parent: GraphQLNamedType | undefined,
  ): Cost {
    const total = { ...NO_COST };
    for (const selection of selectionSet?.selections ?? []) {
      const cost = this.ofSelection(selection, parent);
      total.depth = Math.max(total.depth, cost.depth);
      total.nodes += cost.nodes;
      total.fields += cost.fields;
      total.schemaFields += cost.schemaFields;
    }
    return total;
  }

  private ofSelection(selection: SelectionNode, parent: GraphQLNamedType | undefined): Cost {
    const { schema } = this.request;
    if (selection.kind === Kind.FIELD) return this.ofField(selection, parent);
    if (selection.kind === Kind.INLINE_FRAGMENT) {
      const condition = selection.typeCondition?.name.value;
      return this.ofSelections(selection.selectionSet, condition ? schema.getType(condition) : parent);
    }
    return getOrCreate(this.fragmentCosts, selection.name.value, () => {
      const fragment = this.fragments.get(selection.name.value);
      return this.ofSelections(
        fragment?.selectionSet,
        fragment && schema.getType(fragment.typeCondition.name.value),
      );
    });
  }

  private ofField(node: FieldNode, parent: GraphQLNamedType | undefined): Cost {
    const { schema } = this.request;
    const name = node.name.value;
    const definition =
      META_FIELDS.get(name) ??
      (isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined);
    const inner = this.ofSelections(node.selectionSet, definition && getNamedType(definition.type));
    const depth = inner.depth + 1;
    if (name === '__schema' || name === '__type') return { ...NO_COST, depth: 1, schemaFields: inner.fields };
    if (parent === schema.getMutationType())
      return { ...inner, depth, nodes: inner.nodes + NODES_PER_MUTATION, fields: inner.fields + 1 };
    if (parent?.name.startsWith('__')) {
      const size =
        name === 'types'
          ? Object.keys(schema.getTypeMap()).length
          : (INTROSPECTION_LIST_SIZES.get(name) ?? 1);
      return { ...inner, depth, fields: 1 + size * inner.fields };
    }
    const size = name === '_entities' ? this.entityCount(node) : this.pageSize(node, definition?.args ?? []);
    if (size === null) return { ...inner, depth, fields: inner.fields + 1 };
    return { ...inner, depth, nodes: size * (1 + inner.nodes), fields: 1 + Math.max(size, 1) * inner.fields };
  }

  private entityCount({ arguments: [representations] = [] }: FieldNode): number {
    const given = representations && valueFromASTUntyped(representations.value, this.variables);
    return Array.isArray(given) ? given.length : 1;
  }

  /** Null for a field that is not paged. */
  private pageSize(node: FieldNode, declared: readonly GraphQLArgument[]): number | null {
    const paging =
      declared.find(({ name }) => name === 'first') ?? declared.find(({ name }) => name === 'last');
    if (!paging) return null;
    const sizes = (node.arguments ?? [])
      .filter(({ name }) => name.value === 'first' || name.value === 'last')
      .map(({ value }) => valueFromASTUntyped(value, this.variables))
      .filter((value) => typeof value === 'number');
    if (sizes.length === 0) {
      const { defaultValue } = paging;
      return typeof defaultValue === 'number'
        ? defaultValue
        : Math.min(DEFAULT_PAGE_SIZE, this.limits.pageSize);
    }
    const size = Math.max(0, ...sizes);
    if (size > this.limits.pageSize) {
      throw limitExceeded(
        limitSettings.pageSize,
        `\`${node.name.value}\` asks for a page size of ${size}, and the limit is ${this.limits.pageSize}`,
      );
    }
    return size;
  }
}
