import { type DocumentNode, type ExecutionResult, GraphQLError, visit } from 'graphql';

const PREFIX = '_aliased_';

/**
 * The router adds keys and `@requires` fields to a selection under their own names, so with `id: name` or
 * `memberships(role: "none")` a caller could choose what another subgraph is told. Such fields are renamed for the run.
 */
export function withSafeAliases(document: DocumentNode, joinFields: ReadonlySet<string>): DocumentNode {
  return visit(document, {
    Field: {
      leave(field) {
        const { name, alias = name } = field;
        const isAliased = alias.value !== name.value;
        const isRisky = joinFields.has(alias.value)
          ? isAliased || Boolean(field.arguments?.length)
          : isAliased && (alias.value.startsWith('_') || alias.value in Object.prototype);
        return isRisky ? { ...field, alias: { ...alias, value: PREFIX + alias.value } } : undefined;
      },
    },
  });
}

/** Every word of a key or of a `@requires` in the supergraph. */
export function joinFieldsIn(supergraph: DocumentNode): Set<string> {
  const words = new Set<string>();
  visit(supergraph, {
    Argument({ name, value }) {
      if ((name.value === 'key' || name.value === 'requires') && 'value' in value)
        for (const word of String(value.value).match(/\w+/g) ?? []) words.add(word);
    },
  });
  return words;
}

export function withCallersAliases({ data, errors }: ExecutionResult): ExecutionResult {
  return {
    data: restored(data) as ExecutionResult['data'],
    errors: errors?.map(
      (error) =>
        new GraphQLError(error.message, {
          nodes: error.nodes,
          originalError: error.originalError,
          extensions: error.extensions,
          path: error.path?.map((part) => (typeof part === 'string' ? originalOf(part) : part)),
        }),
    ),
  };
}

function originalOf(responseKey: string): string {
  return responseKey.startsWith(PREFIX) ? responseKey.slice(PREFIX.length) : responseKey;
}

function restored(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(restored);
  // graphql's own objects have no prototype, unlike the value of a JSON scalar.
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [originalOf(key), restored(inner)]));
}
