import { type ExecutionArgs, getOperationAST, Kind } from 'graphql';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { metrics } from './metrics.js';

/** Labels by root field and not by operation name, which callers could vary without bound. */
export function observeOperation(
  runtime: Runtime,
  { document, operationName }: Pick<ExecutionArgs, 'document' | 'operationName'>,
  startedAt: number,
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  const [first] = operation.selectionSet.selections;
  const labels = {
    type: operation.operation,
    field: first?.kind === Kind.FIELD ? first.name.value : 'fragment',
  };
  runtime.use(metrics).operationSeconds.observe(labels, (performance.now() - startedAt) / 1000);
}
