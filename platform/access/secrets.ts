import { randomBytes } from 'node:crypto';
import { sha256 } from '../text.js';

const PREFIXES = { serviceKey: 'tgsk', portalToken: 'tgpt', apiKey: 'tgak' } as const;

export type SecretKind = keyof typeof PREFIXES;

const KINDS = Object.keys(PREFIXES) as SecretKind[];
const RANDOM_BYTES = 24;

/** What is kept of a secret. */
export interface StoredSecret {
  secretHash: string;
  /** Enough to tell it from others in a list. */
  hint: string;
}

function withChecksum(body: string): string {
  return `${body}_${sha256(body).slice(0, 8)}`;
}

/** `<prefix>_<random>_<checksum>`, so that scanners can find a leaked one and a typo costs no look-up. */
export function newSecret(kind: SecretKind): string {
  return withChecksum(`${PREFIXES[kind]}_${randomBytes(RANDOM_BYTES).toString('hex')}`);
}

/** The kind that the text claims to be by its prefix. */
export function kindOfSecret(text: string): SecretKind | null {
  return KINDS.find((kind) => text.startsWith(`${PREFIXES[kind]}_`)) ?? null;
}

export function hasValidChecksum(secret: string): boolean {
  return secret === withChecksum(secret.slice(0, secret.lastIndexOf('_')));
}

/** A fast hash is enough: unlike a password, a random secret can't be guessed. */
export function storedFormOf(secret: string): StoredSecret {
  const kind = kindOfSecret(secret);
  return { secretHash: sha256(secret), hint: `${kind ? `${PREFIXES[kind]}_` : ''}...${secret.slice(-4)}` };
}

/** Tollgraph's own secrets, webhook signing secrets and JSON Web Tokens, wherever they stand in a text. */
export const RECOGNIZABLE_SECRET = new RegExp(
  [
    `(?:${Object.values(PREFIXES).join('|')})_[0-9a-f]{16}\\w*`,
    'whsec_[\\w+/=-]{16,}',
    'eyJ[\\w-]{8,}\\.eyJ[\\w-]{8,}\\.[\\w-]*',
  ].join('|'),
  'g',
);
