export type DatabaseLocation = { kind: 'sqlite'; path: string } | { kind: 'mysql' | 'postgres'; url: string };

export const DATABASE_URL_FORMS =
  'sqlite:<path>, postgres://user:password@host/database or mysql://user:password@host/database, with the password percent-encoded';

const SERVERS = new Map<string | undefined, 'mysql' | 'postgres'>([
  ['mysql:', 'mysql'],
  ['postgres:', 'postgres'],
  ['postgresql:', 'postgres'],
]);

export function parseDatabaseUrl(text: string): DatabaseLocation | null {
  const path = /^sqlite:(?:\/\/)?(.+)$/.exec(text)?.[1];
  // Readers have a connection of their own, which could not see a database in memory.
  if (path) return path === ':memory:' ? null : { kind: 'sqlite', path };
  const url = URL.parse(text);
  const kind = SERVERS.get(url?.protocol);
  // A bare `/` in a password makes a host of what is before it, which would be looked up and shown in errors.
  const cutsPassword = kind === 'postgres' && `${url?.pathname}${url?.hash}`.includes('@');
  return url && kind && url.pathname.length > 1 && !cutsPassword ? { kind, url: text } : null;
}
