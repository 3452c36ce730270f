import { GraphQLScalarType, Kind, type ValueNode } from 'graphql';
import { badInput } from '../errors.js';
import { parseJson } from '../json.js';
import { Decimal, DECIMAL_RULE, parseDecimal } from '../money/decimal.js';
import { parseDuration } from '../time/duration.js';
import { formatInstant, parseInstant } from '../time/instant.js';

interface TextScalar<Value> {
  name: string;
  description: string;
  expectation: string;
  parse: (input: unknown) => Value | null;
  serialize: (value: unknown) => string;
}

function textScalar<Value>({
  name,
  description,
  expectation,
  parse,
  serialize,
}: TextScalar<Value>): GraphQLScalarType {
  const parseValue = (input: unknown): Value => {
    const value = parse(input);
    if (value === null) throw badInput(`A ${name} must be ${expectation}.`);
    return value;
  };
  // A number literal is read from its text, so it keeps all its digits.
  const parseLiteral = (node: ValueNode): Value => parseValue('value' in node ? node.value : null);
  return new GraphQLScalarType({ name, description, serialize, parseValue, parseLiteral });
}

/** An `Instant` in code. */
export const DateTimeScalar = textScalar({
  name: 'DateTime',
  description: 'An RFC 3339 instant. On output it is in UTC, with milliseconds.',
  expectation: 'an RFC 3339 instant with an offset, such as 2026-01-31T09:30:00Z',
  parse: (input) => (typeof input === 'string' ? parseInstant(input) : null),
  serialize: (value) => formatInstant(value as number),
});

/** A `DecimalText` in code. Resolvers may also return a `Decimal`. */
export const DecimalScalar = textScalar({
  name: 'Decimal',
  description: 'An exact decimal number. A string on output; a string or a number on input.',
  expectation: DECIMAL_RULE,
  parse: (input) => parseDecimal(input)?.toFixed() ?? null,
  serialize: (value) => (typeof value === 'string' ? value : new Decimal(value as Decimal).toFixed()),
});

export const DurationScalar = textScalar({
  name: 'Duration',
  description: 'An ISO 8601 duration, such as `P1M` or `PT12H`.',
  expectation: 'an ISO 8601 duration of at most 100 years, such as P1M',
  parse: (input) => (typeof input === 'string' ? parseDuration(input) : null),
  serialize: String,
});

export const JsonScalar = new GraphQLScalarType({
  name: 'JSON',
  description: 'Any JSON value. A number that a double would round is carried as a string.',
  parseValue: (value) => value,
  parseLiteral: readJsonLiteral,
});

function readJsonLiteral(node: ValueNode, variables?: Record<string, unknown> | null): unknown {
  switch (node.kind) {
    case Kind.OBJECT:
      return Object.fromEntries(
        node.fields.map(({ name, value }) => [name.value, readJsonLiteral(value, variables)]),
      );
    case Kind.LIST:
      return node.values.map((value) => readJsonLiteral(value, variables));
    case Kind.INT:
    case Kind.FLOAT:
      return parseJson(node.value);
    case Kind.VARIABLE:
      return variables?.[node.name.value];
    case Kind.NULL:
      return null;
    default:
      return node.value;
  }
}
