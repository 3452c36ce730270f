import { GraphQLError } from 'graphql';
import { messageOf } from '../../platform/errors.js';

export interface SchemaProblem {
  message: string;
  subgraph?: string;
  /** A type or one of its members, such as `Organization.name`. */
  coordinate?: string;
  file?: string;
  line?: number;
  operation?: string;
}

/** What is wrong with a schema, as opposed to how the command was called. */
export class SchemaProblems extends Error {
  constructor(readonly problems: readonly SchemaProblem[]) {
    super(problems.map(describeProblem).join('\n'));
  }
}

export function refuseAny(problems: readonly SchemaProblem[]): void {
  if (problems.length > 0) throw new SchemaProblems(problems);
}

export function problemIn(file: string, error: unknown): SchemaProblem {
  const line = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
  return { message: messageOf(error), file, line };
}

export function describeProblem({
  message,
  subgraph,
  coordinate,
  file,
  line,
  operation,
}: SchemaProblem): string {
  const place = [
    subgraph && `[${subgraph}]`,
    file && (line ? `${file}:${line}` : file),
    operation,
    coordinate,
  ];
  const prefix = place.filter(Boolean).join(' ');
  return prefix ? `${prefix}: ${message}` : message;
}
