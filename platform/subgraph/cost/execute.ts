import {
  execute,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  OperationTypeNode,
} from 'graphql';
import { limitExceeded, limitSettings } from '../../config/limits.js';
import type { Context } from '../context.js';
import type { Budget } from './budget.js';
import { CHARACTERS_PER_UNIT, sizeOf } from './size.js';

/** JSON of this length is written in one go. */
const PIECE_CHARACTERS = 100_000;
const UNITS_PER_ERROR = 100;

/** The JSON of each large answer's `data`. */
const texts = new WeakMap<object, string>();

/** Runs an operation within `limit` units of work. Past that it has no data: a null could pass for an answer. */
export async function executeWithin(
  limit: number,
  operation: ExecutionArgs & { contextValue: Context },
): Promise<ExecutionResult> {
  const { budget } = operation.contextValue;
  budget.limit = limit;
  const result = await execute(operation);
  const { data, errors = [] } = result;
  for (const { message, path } of errors)
    budget.charge(UNITS_PER_ERROR + sizeOf([message, path]) / CHARACTERS_PER_UNIT);
  // Aliases repeat a long value at no cost until it is written out.
  if (data && isLarge(data)) {
    const pieces: string[] = [];
    try {
      await write(data, budget, pieces);
      texts.set(data, pieces.join(''));
    } catch (error) {
      if (!budget.isOverspent) throw error;
    }
  }
  if (!budget.isOverspent) return result;
  const { document, operationName } = operation;
  const isMutation = getOperationAST(document, operationName)?.operation === OperationTypeNode.MUTATION;
  const advice = isMutation ? 'The mutations that it had reached have taken effect' : 'Ask for less at once';
  const reason = `The request takes more than ${limit} units of work. ${advice}`;
  return { data: null, errors: [limitExceeded(limitSettings.requestWork, reason)] };
}

/** Like `JSON.stringify`, but it does not write a large answer's data again. */
export function answerText(result: FormattedExecutionResult): string {
  const text = result.data && texts.get(result.data);
  if (!text) return JSON.stringify(result);
  const rest = JSON.stringify({ ...result, data: undefined }).slice(1, -1);
  return `{${rest}${rest && ','}"data":${text}}`;
}

function isLarge(value: unknown): value is object {
  return typeof value === 'object' && sizeOf(value, PIECE_CHARACTERS) > PIECE_CHARACTERS;
}

async function write(container: object, budget: Budget, pieces: string[]): Promise<void> {
  const isList = Array.isArray(container);
  let separator = '';
  pieces.push(isList ? '[' : '{');
  for (const [name, value] of Object.entries(container) as [string, unknown][]) {
    if (value === undefined && !isList) continue;
    const inner = isLarge(value) ? value : null;
    const text = `${separator}${isList ? '' : `${JSON.stringify(name)}:`}${inner ? '' : JSON.stringify(value ?? null)}`;
    pieces.push(text);
    separator = ',';
    await budget.spendOnAnswer(text.length / CHARACTERS_PER_UNIT);
    if (inner) await write(inner, budget, pieces);
  }
  pieces.push(isList ? ']' : '}');
}
