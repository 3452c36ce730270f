import { type Problem, Rejection } from './errors.js';
import { isJsonObject } from './json.js';
import { MAX_KEY_LENGTH } from './text.js';

const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });

/** Gathers what is wrong with a mutation's arguments, so that the caller hears of it all at once. */
export class InputReview {
  constructor(
    private readonly path: readonly string[] = [],
    private readonly problems: Problem[] = [],
  ) {}

  /** The same review, for the fields of a nested argument. */
  within(...path: (string | number)[]): InputReview {
    return new InputReview([...this.path, ...path.map(String)], this.problems);
  }

  check(holds: boolean, field: string, message: string, code = 'INVALID'): void {
    if (!holds) this.problems.push({ code, field: [...this.path, field], message });
  }

  /** Text that may be left out, but not empty. */
  name(field: string, text: string | null | undefined, most: number = MAX_KEY_LENGTH): void {
    const fits = text == null || (text !== '' && text.length <= most);
    this.check(fits, field, `\`${field}\` must have 1 to ${most} characters.`);
  }

  text(field: string, text: string | null | undefined, most: number): void {
    this.check((text?.length ?? 0) <= most, field, `\`${field}\` can have at most ${most} characters.`);
  }

  /** A list of ids or keys that may be left out. */
  names(field: string, list: readonly string[] | null | undefined, most: number): void {
    this.check(
      list == null || (list.length <= most && list.every((name) => name && name.length <= MAX_KEY_LENGTH)),
      field,
      `\`${field}\` can have at most ${most} entries, of 1 to ${MAX_KEY_LENGTH} characters each.`,
    );
  }

  /** In either case, or left out. Tax rates go by country, so an alias such as UK, which would match none, is refused. */
  country(field: string, text: string | null | undefined): void {
    const code = text?.toUpperCase();
    this.check(
      code === undefined ||
        (/^[A-Z]{2}$/.test(code) &&
          regions.of(code) !== undefined &&
          new Intl.Locale(`und-${code}`).region === code),
      field,
      'A country is a two-letter ISO 3166 code, such as GB.',
    );
  }

  /** A JSON object of strings that may be left out. */
  stringMap(field: string, value: unknown, most: number, longest: number = MAX_KEY_LENGTH): void {
    const entries = isJsonObject(value) ? Object.entries(value) : null;
    const fits = ([name, text]: [string, unknown]): boolean =>
      name !== '' && name.length <= MAX_KEY_LENGTH && typeof text === 'string' && text.length <= longest;
    this.check(
      value == null || (entries !== null && entries.length <= most && entries.every(fits)),
      field,
      `\`${field}\` must be an object of at most ${most} strings, of at most ${longest} characters each.`,
    );
  }

  /** Throws a `Rejection` if anything was wrong. */
  conclude(): void {
    if (this.problems.length > 0) throw new Rejection(this.problems);
  }
}
