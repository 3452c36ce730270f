import {
  BREAK,
  type DocumentNode,
  getOperationAST,
  type GraphQLSchema,
  type OperationDefinitionNode,
  separateOperations,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import type { Dispatch } from '../graphql/operations.js';
import { withCallersAliases, withSafeAliases } from './aliases.js';

/** An operation that touches only Tollgraph's fields runs on `own`, exactly as if nothing were joined to it. */
export function dispatchBetween(own: GraphQLSchema, joinFields: ReadonlySet<string>): Dispatch {
  // Null for an operation that `own` can run.
  const joined = new WeakMap<
    OperationDefinitionNode,
    { document: DocumentNode; isRenamed: boolean } | null
  >();

  return (operation, run) => {
    const definition = getOperationAST(operation.document, operation.operationName);
    if (!definition) return run(operation);
    const plan = getOrCreate(joined, definition, () => {
      const alone = separateOperations(operation.document)[definition.name?.value ?? ''] as DocumentNode;
      if (staysWithin(own, alone)) return null;
      const document = withSafeAliases(alone, joinFields);
      return { document, isRenamed: document !== alone };
    });
    if (plan === null) return run({ ...operation, schema: own });
    const result = run({ ...operation, document: plan.document });
    return plan.isRenamed ? result.then(withCallersAliases) : result;
  };
}

function staysWithin(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  let stays = true;
  const leave = (): unknown => {
    stays = false;
    return BREAK;
  };
  visit(
    document,
    visitWithTypeInfo(types, {
      // Introspection must show the whole graph.
      Field: ({ name }) =>
        !types.getFieldDef() || ['__schema', '__type'].includes(name.value) ? leave() : undefined,
      NamedType: ({ name }) => (schema.getType(name.value) ? undefined : leave()),
    }),
  );
  return stays;
}
