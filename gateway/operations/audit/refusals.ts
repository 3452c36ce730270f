import {
  getOperationAST,
  type GraphQLSchema,
  Kind,
  OperationTypeNode,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { isJsonObject } from '../../../platform/json.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { recordAction } from '../../../platform/subgraph/audit/record.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { MINUTE } from '../../../platform/time/duration.js';

/** Callers with no credential get this far, so what is read and written for them is small. */
const MAX_TOKENS = 5000;
const MAX_ENTRIES = 10;
const MAX_REQUESTS_PER_MINUTE = 600;

function refusalBudget({ logger }: Runtime): () => boolean {
  let window = { endsAt: 0, requests: 0 };
  return () => {
    if (Date.now() >= window.endsAt) window = { endsAt: Date.now() + MINUTE, requests: 0 };
    if (++window.requests === MAX_REQUESTS_PER_MINUTE + 1)
      logger.warn(
        'So many mutations are refused before they run that the rest of this minute is not audited.',
      );
    return window.requests <= MAX_REQUESTS_PER_MINUTE;
  };
}

/**
 * Records the mutations of a request that was refused before any resolver ran: for its credential, its
 * cost, or a document or variables that the schema does not accept. `request` is as it came.
 */
export async function auditRefusedRequest(
  context: Pick<Context, 'runtime' | 'caller' | 'origin'>,
  schema: GraphQLSchema,
  request: unknown,
  code: string,
): Promise<void> {
  const known = schema.getMutationType()?.getFields() ?? {};
  const names = [...requestedMutations(request)].filter((name) => name in known).slice(0, MAX_ENTRIES);
  await auditRefusal(context, names, code);
}

/** For a route that stands for these mutations, and has refused its caller before running them. */
export async function auditRefusal(
  context: Pick<Context, 'runtime' | 'caller' | 'origin'>,
  mutations: readonly string[],
  code: string,
): Promise<void> {
  if (mutations.length === 0 || !context.runtime.use(refusalBudget)()) return;
  await Promise.all(
    mutations.map((name) => recordAction(context, { name, resources: [], errorCodes: [code] })),
  );
}

function requestedMutations(request: unknown): Set<string> {
  const names = new Set<string>();
  const { query, operationName } = isJsonObject(request) ? request : {};
  if (typeof query !== 'string' || !query.includes('mutation')) return names;
  try {
    const document = parse(query, { maxTokens: MAX_TOKENS, noLocation: true });
    const operation = getOperationAST(document, typeof operationName === 'string' ? operationName : null);
    if (operation?.operation !== OperationTypeNode.MUTATION) return names;
    const fragments = document.definitions.filter(
      (definition) => definition.kind === Kind.FRAGMENT_DEFINITION,
    );
    // A set grows while it is walked, and takes a fragment that spreads itself only once.
    const selectionSets = new Set<SelectionSetNode | undefined>([operation.selectionSet]);
    for (const selectionSet of selectionSets) {
      for (const selection of selectionSet?.selections ?? []) {
        if (selection.kind === Kind.FIELD) names.add(selection.name.value);
        else if (selection.kind === Kind.INLINE_FRAGMENT) selectionSets.add(selection.selectionSet);
        else
          selectionSets.add(fragments.find(({ name }) => name.value === selection.name.value)?.selectionSet);
      }
    }
  } catch {
    // Text that is not GraphQL names no mutation.
  }
  return names;
}
