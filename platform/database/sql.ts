export type SqlValue = string | number | null;

/** SQL text with its values kept apart, so that they can never become SQL. */
export class Sql {
  constructor(
    readonly text: string,
    readonly values: readonly SqlValue[] = [],
  ) {}
}

type SqlPart = SqlValue | readonly SqlValue[] | Sql | { readonly identifier: Sql };

/** Values become parameters and arrays become `(?, ?)`. Tables and other `sql` fragments are spliced in. */
export function sql(strings: TemplateStringsArray, ...parts: SqlPart[]): Sql {
  let text = strings[0] ?? '';
  const values: SqlValue[] = [];
  parts.forEach((part, index) => {
    const fragment = toFragment(part);
    text += fragment.text + (strings[index + 1] ?? '');
    for (const value of fragment.values) values.push(value);
  });
  return new Sql(text, values);
}

function toFragment(part: SqlPart): Sql {
  if (part instanceof Sql) return part;
  if (typeof part !== 'object' || part === null) return new Sql('?', [part]);
  if ('identifier' in part) return part.identifier;
  return new Sql(part.length === 0 ? '(NULL)' : `(${'?, '.repeat(part.length - 1)}?)`, part);
}

export function joinSql(fragments: readonly Sql[], separator: string): Sql {
  return new Sql(
    fragments.map(({ text }) => text).join(separator),
    fragments.flatMap(({ values }) => values),
  );
}

/** Both databases accept backticks. Names come from the source, never from input. */
export function quote(name: string): string {
  return `\`${name}\``;
}
