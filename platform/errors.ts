import { GraphQLError } from 'graphql';

const REQUEST_ERROR_CODES = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'BAD_USER_INPUT',
  'CURSOR_EXPIRED',
  'RATE_LIMITED',
  'UNAVAILABLE',
] as const;

export type RequestErrorCode = (typeof REQUEST_ERROR_CODES)[number];

export function isRequestErrorCode(code: unknown): code is RequestErrorCode {
  return REQUEST_ERROR_CODES.some((known) => known === code);
}

/** A refusal whose message is meant for the caller. Every other error is logged and masked. */
export class RequestError extends GraphQLError {
  constructor(
    readonly code: RequestErrorCode,
    message: string,
    extensions: Record<string, unknown> = {},
  ) {
    super(message, { extensions: { code, ...extensions } });
  }
}

export function badInput(message: string): RequestError {
  return new RequestError('BAD_USER_INPUT', message);
}

/** One expected failure of a mutation. `field` is the path of the argument at fault. */
export interface Problem {
  code: string;
  field: string[] | null;
  message: string;
}

/** Thrown below a mutation: its transaction rolls back and the problems become its `userErrors`. */
export class Rejection extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map((problem) => problem.message).join(' '));
  }
}

export function rejection(code: string, field: string[] | null, message: string): Rejection {
  return new Rejection([{ code, field, message }]);
}

export function messageOf(error: unknown): string {
  // Node gives no message where every address of a host has refused.
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}
