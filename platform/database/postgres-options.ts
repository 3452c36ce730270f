import type { ConnectionOptions } from 'node:tls';
import { checkServerIdentity } from 'node:tls';
import type { ClientConfig } from 'pg';
import { isTlsOption, readTlsFiles, readTlsUrl, type Tls } from './tls-url.js';

export interface PostgresOptions {
  client: ClientConfig;
  schema: string;
  /** The URL says that it leads to a pooler in transaction mode. */
  isPooled: boolean;
  /** Nothing asks for TLS or turns it off, so it is used where the server has it. */
  leavesTlsOpen: boolean;
  /** What `doctor` should warn of. */
  risk: string | null;
}

/** Not `public`, where an app has tables of the same names, and which some hosts serve to browsers. */
const DEFAULT_SCHEMA = 'tollgraph';
const SCHEMA_OPTIONS = ['schema', 'currentSchema', 'search_path'];
const SEARCH_PATH = /(?:-c\s*|--)search_path=(\S+)/;
const CONNECT_SECONDS = 10;

/** Reads a URL as libpq, Prisma and the hosting services write it. */
export function postgresOptions(text: string, defaultMode?: 'require'): PostgresOptions {
  const given = new URL(text);
  const take = (name: string): string | null => {
    const value = given.searchParams.get(name);
    given.searchParams.delete(name);
    return value;
  };
  const startup = take('options') ?? '';
  const schema = SCHEMA_OPTIONS.map(take).find(Boolean) ?? SEARCH_PATH.exec(startup)?.[1] ?? DEFAULT_SCHEMA;
  if (!/^[A-Za-z_][\w-]{0,62}$/.test(schema))
    throw new Error('Its schema must be one name, of up to 63 letters, digits, underscores and hyphens.');
  const isPooled = take('pgbouncer') === 'true';
  const seconds = Number(take('connect_timeout')) || CONNECT_SECONDS;
  const sslnegotiation = take('sslnegotiation') === 'direct' ? 'direct' : undefined;
  const enableChannelBinding = take('channel_binding') !== 'disable';
  const saysTls = (): boolean => [...given.searchParams.keys()].some(isTlsOption);
  if (!saysTls()) {
    // Where a host manages the URL, these are the way to ask. The driver reads libpq's other variables itself.
    const { PGSSLMODE, PGSSLROOTCERT } = process.env;
    for (const [name, value] of Object.entries({
      sslmode: PGSSLMODE || defaultMode,
      sslrootcert: PGSSLROOTCERT,
    }))
      if (value) given.searchParams.set(name, value);
  }
  const leavesTlsOpen = !saysTls();
  const trustsSystem = given.searchParams.get('sslrootcert') === 'system';
  if (trustsSystem) given.searchParams.delete('sslrootcert');
  // To libpq, these modes check nothing unless a CA is named. Services with a CA of their own rely on that.
  const isOnlyEncrypted = /^(require|prefer|allow)$/.test(given.searchParams.get('sslmode') ?? '');
  if (trustsSystem) given.searchParams.append('sslmode', 'verify-full');
  else if (isOnlyEncrypted)
    given.searchParams.set('sslmode', given.searchParams.has('sslrootcert') ? 'verify-ca' : 'no-verify');

  const { url, tls } = readTlsUrl(given.href);
  const host = url.searchParams.get('host') ?? url.hostname.replace(/^\[|\]$/g, '');
  const client: ClientConfig = {
    connectionString: url.href,
    ssl: tls ? sslOption(tls, host) : false,
    sslnegotiation,
    enableChannelBinding,
    options: startup.replace(SEARCH_PATH, '').trim() || undefined,
    fallback_application_name: 'tollgraph',
    connectionTimeoutMillis: seconds * 1000,
    keepAlive: true,
    // The system's own is two hours, for which a connection that a failover or a firewall dropped would seem alive.
    keepAliveInitialDelayMillis: 30_000,
  };
  const risk =
    tls?.verifies === 'unverified'
      ? "The connection is encrypted, but the server's certificate is not checked. Say sslmode=verify-full, with the CA's file in sslrootcert if it is private."
      : null;
  return { client, schema, isPooled, leavesTlsOpen, risk };
}

function sslOption({ verifies, files, given }: Tls, host: string): ConnectionOptions {
  if (typeof given === 'string')
    throw new Error(
      `Its URL names the profile ${given}, which is MySQL's. Name the CA's file with sslrootcert.`,
    );
  return {
    ...given,
    ...readTlsFiles(files),
    rejectUnauthorized: verifies !== 'unverified',
    // The driver tells Node only of host names, so the certificate at an address would be checked against `localhost`.
    checkServerIdentity: (_, certificate) =>
      verifies === 'host' ? checkServerIdentity(host, certificate) : undefined,
  };
}

/** What to do about a failure to connect, where TLS is the cause. */
export function postgresTlsAdvice(error: unknown): string {
  const message = error instanceof Error ? error.message : '';
  if (message.includes('does not support SSL'))
    return '. Its URL asks for TLS. Turn that on at the server, or say sslmode=disable.';
  if (/no encryption|SSL (off|required)|connection is insecure/.test(message))
    return '. Ask for TLS in its URL, with sslmode=verify-full.';
  return /certificate|altnames/.test(message)
    ? ". Name its CA's file in the URL with sslrootcert, and say sslmode=verify-ca if the certificate is for another name."
    : '';
}
