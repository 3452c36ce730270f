import { z } from 'zod';
import { getOrCreate } from '../collections.js';
import { parseDuration } from '../time/duration.js';
import { parseInstant } from '../time/instant.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Setting<Value> {
  variable: string;
  schema: z.ZodType<Value>;
}

/** Related settings, declared beside the code that reads them. */
export type SettingGroup = Record<string, Setting<unknown>>;

export type ValuesOf<Group extends SettingGroup> = {
  [Name in keyof Group]: Group[Name] extends Setting<infer Value> ? Value : never;
};

export function setting<Value>(variable: string, schema: z.ZodType<Value>): Setting<Value> {
  return { variable, schema };
}

/** Names each variable at fault and never shows its value, which may be a secret. */
export class SettingsError extends Error {
  constructor(readonly problems: string[]) {
    super(problems.join('\n'));
  }
}

export class Settings {
  private readonly values = new Map<SettingGroup, unknown>();

  constructor(private readonly environment: Environment) {}

  read<Group extends SettingGroup>(group: Group): ValuesOf<Group> {
    return getOrCreate(this.values, group, () => {
      this.check([group]);
      return Object.fromEntries(Object.entries(group).map(([name, entry]) => [name, this.parse(entry).data]));
    }) as ValuesOf<Group>;
  }

  has({ variable }: Setting<unknown>): boolean {
    return Boolean(this.environment[variable]?.trim());
  }

  /** Reports all problems at once, so that one restart is enough. */
  check(groups: readonly SettingGroup[]): void {
    const problems = groups
      .flatMap((group) => Object.values(group))
      .flatMap(
        (entry) =>
          this.parse(entry).error?.issues.map(({ message }) => `${entry.variable} ${message}.`) ?? [],
      );
    if (problems.length > 0) throw new SettingsError([...new Set(problems)]);
  }

  private parse({ variable, schema }: Setting<unknown>): z.ZodSafeParseResult<unknown> {
    // An empty variable counts as unset, as it does in an `.env` template.
    return schema.safeParse(this.environment[variable]?.trim() || undefined);
  }
}

/** A setting read by `parse`, which gives null for text that is not `expectation`. */
export function parsedAs<Value>(
  expectation: string,
  parse: (text: string) => Value | null,
): z.ZodType<Value, string> {
  return z.string({ error: `is not set; it must be ${expectation}` }).transform((text, context) => {
    const value = parse(text);
    if (value === null) context.addIssue({ code: 'custom', message: `must be ${expectation}` });
    return value ?? z.NEVER;
  });
}

export function wholeNumber(
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): z.ZodType<number, string> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return parsedAs(`a whole number ${range}`, (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : null,
  );
}

export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return parsedAs(
    `one of ${words.join(', ')}`,
    (text) => words.find((word) => word === text.toLowerCase()) ?? null,
  );
}

export function splitCommas(text: string): string[] {
  return text
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean);
}

export const commaList = z.string().transform(splitCommas);

export const toggle = parsedAs('true or false', (text) =>
  /^(true|1|on|yes)$/i.test(text) ? true : /^(false|0|off|no)$/i.test(text) ? false : null,
);

export const duration = parsedAs('an ISO 8601 duration, such as P3D', parseDuration);

export const instant = parsedAs('an RFC 3339 instant, such as 2026-01-31T00:00:00Z', parseInstant);

export const strongSecret = parsedAs(
  'a random value of at least 32 characters, such as `openssl rand -hex 32` prints',
  (text) => (text.length >= 32 && new Set(text).size >= 8 && !/\s/.test(text) ? text : null),
);

/** Plain HTTP is safe only where it never leaves the machine. */
export const secureUrl = parsedAs('an https URL, or an http URL on loopback', (text) => {
  const url = URL.parse(text);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url?.hostname ?? '');
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback) ? text : null;
});
