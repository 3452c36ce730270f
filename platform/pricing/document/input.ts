import { isJsonObject } from '../../json.js';
import { parseCurrency } from '../../money/currencies.js';
import { DECIMAL_RULE, type DecimalText, parseDecimal } from '../../money/decimal.js';
import { isQuantity, QUANTITY_RULE } from '../../money/quantity.js';
import { averageLength, type Duration, HOUR, parseDuration } from '../../time/duration.js';
import { type Instant, parseInstant } from '../../time/instant.js';
import { Findings, Place } from './place.js';
import { closestWord } from './suggest.js';

const KEY_SYNTAX = /^[a-z0-9]+(?:_[a-z0-9]+)*$/;
const MAX_CATALOG_KEY_LENGTH = 64;

/**
 * A value that someone wrote, in a document or as a GraphQL input. Reading never throws: a bad value is
 * reported and gets a stand-in, so that one pass finds every problem. Null is the same as absent.
 */
export class Input extends Place {
  constructor(
    readonly value: unknown,
    path: readonly string[],
    findings: Findings = new Findings(),
  ) {
    super(path, findings);
  }

  get isPresent(): boolean {
    return this.value != null;
  }

  /** Null if absent, so that `input.optional?.text() ?? null` reads an optional value. */
  get optional(): this | null {
    return this.isPresent ? this : null;
  }

  /** Reports that the value is not `expected`, and gives the stand-in. */
  refuse<Value>(expected: string, standIn: Value): Value {
    const name = this.path.findLast((step) => !/^\d+$/.test(step)) ?? 'value';
    const subject = name === this.path.at(-1) ? `\`${name}\`` : `Each item of \`${name}\``;
    this.report(
      this.isPresent
        ? `${subject} must be ${expected}, not ${describe(this.value)}.`
        : `${subject} is required. It must be ${expected}.`,
    );
    this.findings.giveUpOn(this.path);
    return standIn;
  }

  /** The fields of an object, which may have no others. */
  fields<const Name extends string>(...names: Name[]): Record<Name, Input> {
    const object = isJsonObject(this.value)
      ? this.value
      : this.refuse<Record<string, unknown>>('an object', {});
    for (const name of Object.keys(object)) {
      if ((names as string[]).includes(name) || object[name] === undefined) continue;
      const meant = closestWord(name, names);
      const hint = meant ? `Did you mean \`${meant}\`?` : `The known ones are ${names.join(', ')}.`;
      this.at(name).report(`Unknown key \`${name.slice(0, 64)}\`. ${hint}`, 'UNKNOWN_KEY');
      if (meant && object[meant] == null) this.findings.giveUpOn([...this.path, meant]);
    }
    return Object.fromEntries(names.map((name) => [name, this.child(name, object[name])])) as Record<
      Name,
      Input
    >;
  }

  /** The fields of an object with names of the writer's choosing. */
  entries(most: number): [string, Input][] {
    if (!isJsonObject(this.value)) return this.refuse('an object', []);
    const entries = Object.entries(this.value);
    if (entries.length > most) return this.refuse(`an object with at most ${most} keys`, []);
    return entries.map(([name, value]) => [name, this.child(name, value)]);
  }

  list(least: 0 | 1, most: number): Input[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length < least || value.length > most)
      return this.refuse(`a list of ${least > 0 ? `${least} to` : 'at most'} ${most} items`, []);
    return value.map((item, index) => this.child(String(index), item));
  }

  /** YAML reads `2026` and `true` as a number and a boolean, where people mean text. */
  text(most: number, { mayBeEmpty = false } = {}): string {
    const text = ['string', 'number', 'boolean'].includes(typeof this.value) ? String(this.value) : null;
    if (text !== null && text.length <= most && (mayBeEmpty || text.trim() !== '')) return text;
    return this.refuse(`text of ${mayBeEmpty ? 'at most' : '1 to'} ${most} characters`, '');
  }

  key(): string {
    const text = typeof this.value === 'number' ? String(this.value) : this.value;
    if (typeof text === 'string' && text.length <= MAX_CATALOG_KEY_LENGTH && KEY_SYNTAX.test(text))
      return text;
    const rule = `at most ${MAX_CATALOG_KEY_LENGTH} lower-case letters and digits, with single underscores between words`;
    // Keeping a bad key lets whatever refers to it still be checked.
    return this.refuse(rule, typeof text === 'string' ? text.slice(0, MAX_CATALOG_KEY_LENGTH) : '');
  }

  /** In either case. The first word is the stand-in. */
  oneOf<const Word extends string>(...words: readonly [Word, ...Word[]]): Word {
    const given = typeof this.value === 'string' ? this.value.toUpperCase() : null;
    const list = words.join(', ').toLowerCase();
    return (
      words.find((word) => word === given) ??
      this.refuse(words.length > 1 ? `one of ${list}` : list, words[0])
    );
  }

  boolean(): boolean {
    return typeof this.value === 'boolean' ? this.value : this.refuse('true or false', false);
  }

  integer(least: number, most: number): number {
    const number = parseDecimal(this.value);
    if (number?.isInteger() && number.gte(least) && number.lte(most)) return number.toNumber();
    return this.refuse(`a whole number from ${least} to ${most}`, least);
  }

  /** Not negative, and in one spelling, so that `30` and `30.00` compare equal. */
  amount(): DecimalText {
    const number = parseDecimal(this.value);
    if (!number) return this.refuse(DECIMAL_RULE, '0');
    return number.lessThan(0) ? this.refuse('0 or more', '0') : number.abs().toFixed();
  }

  quantity(): DecimalText {
    const amount = this.amount();
    return isQuantity(amount) ? amount : this.refuse(QUANTITY_RULE, '0');
  }

  positiveAmount(): DecimalText {
    return parseDecimal(this.value)?.lte(0) ? this.refuse('more than 0', '1') : this.amount();
  }

  positiveQuantity(): DecimalText {
    const amount = this.positiveAmount();
    return isQuantity(amount) ? amount : this.refuse(QUANTITY_RULE, '1');
  }

  /** Shorter ones would make billing and resets run without rest. */
  duration(): Duration {
    const duration = typeof this.value === 'string' ? parseDuration(this.value) : null;
    if (duration !== null && averageLength(duration) >= HOUR) return duration;
    return this.refuse('an ISO 8601 duration from one hour to 100 years, such as P1M', 'P1M');
  }

  instant(): Instant {
    const instant = typeof this.value === 'string' ? parseInstant(this.value) : null;
    return instant ?? this.refuse('an RFC 3339 instant with an offset, such as 2026-01-31T09:30:00Z', 0);
  }

  currency(): string {
    const code = typeof this.value === 'string' ? parseCurrency(this.value) : null;
    return code ?? this.refuse('an ISO 4217 currency code, such as USD', 'USD');
  }

  /** For a field of an object whose other fields are not read. */
  child(step: string, value: unknown): Input {
    return new Input(value, [...this.path, step], this.findings);
  }
}

/** Reads one whole input. Throws a `Rejection` with every problem that `read` found. */
export function parseInput<Value>(
  value: unknown,
  path: readonly string[],
  read: (input: Input) => Value,
): Value {
  const input = new Input(value, path);
  const parsed = read(input);
  input.findings.rejectIfAny();
  return parsed;
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isJsonObject(value)) return 'an object';
  return typeof value === 'string' && value.length > 70 ? `text of ${value.length}` : JSON.stringify(value);
}
