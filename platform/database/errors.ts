import { QueryFailedError } from 'typeorm';
import { messageOf } from '../errors.js';

/**
 * A `permanent` fault lies in the statement or its data, and trying again can't cure it. In a `conflict`,
 * the database gave up this transaction to let another finish.
 */
export type Fault = 'permanent' | 'conflict' | 'transient';

/** Keeps the driver's code but not the statement's values, which would put users' data in the log. */
export class DatabaseError extends Error {
  readonly code: string;
  readonly fault: Fault;

  constructor(
    failure: unknown,
    readonly statement?: string,
    faultOf?: (code: string) => Fault,
  ) {
    const cause: unknown = failure instanceof QueryFailedError ? failure.driverError : failure;
    super(messageOf(cause));
    const code = cause instanceof Error && 'code' in cause ? String(cause.code) : 'UNKNOWN';
    const isBadValue = code === 'UNKNOWN' && (cause instanceof TypeError || cause instanceof RangeError);
    this.code = isBadValue ? 'INVALID_VALUE' : code;
    this.fault = isBadValue ? 'permanent' : (faultOf?.(code) ?? 'transient');
  }
}

/** Whether the same work may succeed later: the database or a peer is away, or the process is overloaded. */
export function isTransient(error: unknown): boolean {
  if (error instanceof DatabaseError) return error.fault !== 'permanent';
  return error instanceof Error && 'code' in error && error.code === 'UNAVAILABLE';
}
