/** Conditions on one dimension, which must all hold. In a pattern, `%` is any text and `_` one character. */
export interface StringFilter {
  eq?: string;
  ne?: string;
  in?: string[];
  nin?: string[];
  like?: string;
  nlike?: string;
  ilike?: string;
  nilike?: string;
  gt?: string;
  gte?: string;
  lt?: string;
  lte?: string;
  and?: StringFilter[];
  or?: StringFilter[];
}

/** By the name of a dimension in the meter's `groupBy`. */
export type MeterFilters = Record<string, StringFilter>;

/** A dimension that the event lacks counts as the empty string. */
export function matchesFilters(
  filters: MeterFilters,
  dimensions: Readonly<Record<string, string | null | undefined>>,
): boolean {
  return Object.entries(filters).every(([name, filter]) =>
    matchesFilter(filter, (Object.hasOwn(dimensions, name) ? dimensions[name] : null) ?? ''),
  );
}

export function matchesFilter(filter: StringFilter, value: string): boolean {
  const { eq, ne, nin, like, nlike, ilike, nilike, gt, gte, lt, lte, and, or } = filter;
  return (
    (eq === undefined || value === eq) &&
    (ne === undefined || value !== ne) &&
    (filter.in === undefined || filter.in.includes(value)) &&
    !nin?.includes(value) &&
    (like === undefined || isLike(value, like)) &&
    (nlike === undefined || !isLike(value, nlike)) &&
    (ilike === undefined || isLike(value.toLowerCase(), ilike.toLowerCase())) &&
    (nilike === undefined || !isLike(value.toLowerCase(), nilike.toLowerCase())) &&
    (gt === undefined || value > gt) &&
    (gte === undefined || value >= gte) &&
    (lt === undefined || value < lt) &&
    (lte === undefined || value <= lte) &&
    (and === undefined || and.every((part) => matchesFilter(part, value))) &&
    (or === undefined || or.some((part) => matchesFilter(part, value)))
  );
}

/** Not a regular expression, which many `%` would make backtrack for ever. A backslash escapes. */
function isLike(value: string, pattern: string): boolean {
  const characters = Array.from(value);
  const tokens = pattern.match(/\\?./gsu) ?? [];
  let [token, character, lastWildcard, resumeAt] = [0, 0, -1, 0];
  while (character < characters.length) {
    const wanted = tokens[token];
    if (wanted === '%') [lastWildcard, resumeAt] = [token++, character];
    else if (wanted === '_' || wanted?.replace(/^\\(?=.)/su, '') === characters[character]) {
      token++;
      character++;
    } else if (lastWildcard >= 0) [token, character] = [lastWildcard + 1, ++resumeAt];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === '%');
}
