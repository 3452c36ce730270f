import { QueryFailedError } from 'typeorm';
import { messageOf } from '../errors.js';

/** Faults of the statement or its data, which trying again can't cure. */
const PERMANENT =
  /^(SQLITE_(CONSTRAINT|ERROR|MISMATCH|RANGE|TOOBIG)|ER_(DUP_ENTRY|BAD_|PARSE_|DATA_|TRUNCATED_|WARN_DATA_|WRONG_|NO_DEFAULT_|NET_PACKET_TOO_LARGE)|INVALID_VALUE)/;

/** Keeps the driver's code but not the statement's values, which would put users' data in the log. */
export class DatabaseError extends Error {
  readonly code: string;

  constructor(
    failure: unknown,
    readonly statement?: string,
  ) {
    const cause: unknown = failure instanceof QueryFailedError ? failure.driverError : failure;
    super(messageOf(cause));
    const code = cause instanceof Error && 'code' in cause ? String(cause.code) : 'UNKNOWN';
    this.code =
      code === 'UNKNOWN' && (cause instanceof TypeError || cause instanceof RangeError)
        ? 'INVALID_VALUE'
        : code;
  }

  get isTransient(): boolean {
    return !PERMANENT.test(this.code);
  }

  get isDuplicateKey(): boolean {
    return /^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)|ER_DUP_ENTRY)$/.test(this.code);
  }

  /** The database gave up this transaction to let another finish. */
  get isLockConflict(): boolean {
    return this.code === 'ER_LOCK_DEADLOCK' || this.code === 'ER_LOCK_WAIT_TIMEOUT';
  }
}

/** Whether the same work may succeed later: the database or a peer is away, or the process is overloaded. */
export function isTransient(error: unknown): boolean {
  if (error instanceof DatabaseError) return error.isTransient;
  return error instanceof Error && 'code' in error && error.code === 'UNAVAILABLE';
}
