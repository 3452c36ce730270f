export type Dialect = 'sqlite' | 'mysql';

export type DatabaseLocation = { dialect: 'sqlite'; path: string } | { dialect: 'mysql'; url: string };

export function parseDatabaseUrl(text: string): DatabaseLocation | null {
  const path = /^sqlite:(?:\/\/)?(.+)$/.exec(text)?.[1];
  // Readers have a connection of their own, which could not see a database in memory.
  if (path) return path === ':memory:' ? null : { dialect: 'sqlite', path };
  const url = URL.parse(text);
  return url?.protocol === 'mysql:' && url.pathname.length > 1 ? { dialect: 'mysql', url: text } : null;
}
