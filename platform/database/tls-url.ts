import { readFileSync } from 'node:fs';
import { messageOf } from '../errors.js';
import { isJsonObject, type JsonObject } from '../json.js';

/** From the weakest to the strongest: no TLS, any certificate, one of a trusted CA, and one for this host too. */
const LEVELS = ['off', 'unverified', 'ca', 'host'] as const;
type Level = (typeof LEVELS)[number];

export interface Tls {
  verifies: Exclude<Level, 'off'>;
  files: { ca?: string; cert?: string; key?: string };
  /** The driver's own `ssl` option: the name of a profile, or settings in JSON. */
  given: string | JsonObject;
}

export interface TlsUrl {
  /** Without its TLS options, which the driver would ignore in every spelling but its own. */
  url: URL;
  tls: Tls | null;
}

// Names and words are compared without case and punctuation, so `ssl-mode` is also `sslMode` and `ssl_mode`.

const SWITCHES = ['ssl', 'tls', 'usessl', 'requiressl', 'sslmode', 'tlsmode', 'sslaccept'];
const CHECKS = ['verifyservercertificate', 'sslverifyservercert', 'sslverifycert', 'rejectunauthorized'];
const FILES = new Map<string, keyof Tls['files']>([
  ['sslca', 'ca'],
  ['tlsca', 'ca'],
  ['sslrootcert', 'ca'],
  ['serversslcert', 'ca'],
  ['sslcert', 'cert'],
  ['sslkey', 'key'],
]);
const YES = ['true', '1', 'on', 'yes'];
const NO = ['false', '0', 'off', 'no'];

/** `on` asks for TLS and says nothing of checks. A mere preference counts too, as a fallback could be forced. */
const WORDS: Record<Level | 'on', string[]> = {
  off: [...NO, 'disabled', 'disable', 'none'],
  on: [...YES, '', 'required', 'require', 'preferred', 'prefer', 'allow'],
  unverified: ['noverify', 'skipverify', 'trust', 'acceptinvalidcerts'],
  ca: ['verifyca'],
  host: ['verifyidentity', 'verifyfull', 'strict'],
};

function plain(text: string): string {
  return text.toLowerCase().replace(/[-_]/g, '');
}

export function isTlsOption(name: string): boolean {
  return /ssl|tls|cert/.test(plain(name)) || CHECKS.includes(plain(name));
}

/** Reads TLS options as the databases' own tools and the common drivers spell them. It throws rather than pass one over. */
export function readTlsUrl(text: string): TlsUrl {
  const url = new URL(text);
  const said = new Set<Level | 'on'>();
  const files: Tls['files'] = {};
  let given: Tls['given'] = {};

  for (const [name, value] of [...url.searchParams]) {
    const [option, word] = [plain(name), plain(value)];
    const file = FILES.get(option);
    if (!isTlsOption(name)) continue;
    url.searchParams.delete(name);
    if (file && value !== '') files[file] = value;
    else if (option === 'ssl' && (value.startsWith('{') || /^"?Amazon RDS"?$/.test(value))) {
      given = driverOption(value);
      said.add(levelOfDriverOption(given));
    } else said.add(meaningOf(option, word) ?? refuse(name));
  }
  // Prisma names the CA's file `sslcert`. A client's certificate would come with its key.
  if (files.cert && !files.key && !files.ca) [files.ca, files.cert] = [files.cert, undefined];
  if (Object.keys(files).length > 0) said.add('on');

  if (said.has('off') && said.size > 1) throw new Error('Its URL both asks for TLS and turns it off.');
  const level = LEVELS.findLast((candidate) => said.has(candidate)) ?? (said.has('on') ? 'host' : 'off');
  return { url, tls: level === 'off' ? null : { verifies: level, files, given } };
}

function meaningOf(option: string, word: string): Level | 'on' | undefined {
  const either = (ifYes: Level | 'on', ifNo: Level | 'on'): Level | 'on' | undefined =>
    YES.includes(word) ? ifYes : NO.includes(word) ? ifNo : undefined;
  if (CHECKS.includes(option)) return either('on', 'unverified');
  if (option === 'trustservercertificate') return either('unverified', 'on');
  if (option === 'sslverifyidentity') return either('host', 'ca');
  if (!SWITCHES.includes(option)) return undefined;
  return [...LEVELS, 'on' as const].find((meaning) => WORDS[meaning].includes(word));
}

function driverOption(value: string): Tls['given'] {
  if (!value.startsWith('{')) return value.replaceAll('"', '');
  try {
    const parsed: unknown = JSON.parse(value);
    if (isJsonObject(parsed)) return parsed;
  } catch {
    // The parser's message would quote the value, which may hold a key.
  }
  return refuse('ssl');
}

function levelOfDriverOption(given: Tls['given']): Level | 'on' {
  if (typeof given === 'string') return 'on';
  return given.rejectUnauthorized === false ? 'unverified' : given.verifyIdentity === false ? 'ca' : 'on';
}

function refuse(name: string): never {
  throw new Error(
    `The option ${name} in its URL is not understood. For TLS, give ssl-mode as REQUIRED, VERIFY_CA, NO_VERIFY or DISABLED, and files as ssl-ca, ssl-cert and ssl-key.`,
  );
}

/** The contents of the files, under the names that Node's TLS options have for them. */
export function readTlsFiles(files: Tls['files']): Tls['files'] {
  return Object.fromEntries(
    Object.entries(files).flatMap(([kind, path]) => (path ? [[kind, readPem(path)]] : [])),
  );
}

function readPem(path: string): string {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new Error(`The TLS file ${path} can't be read: ${messageOf(error)}`, { cause: error });
  }
  if (!text.includes('-----BEGIN ')) throw new Error(`The TLS file ${path} is not in the PEM format.`);
  return text;
}
