import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';

// Encryption at rest, for secrets that are needed whole and so can't be hashed.

const PREFIX = 'sealed.v1.';
const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function cipherKey(key: string): Buffer {
  return Buffer.from(hkdfSync('sha256', key, '', PREFIX, 32));
}

export function isSealed(text: string): boolean {
  return text.startsWith(PREFIX);
}

/** It opens only for the same `owner`, so it can't be moved to another row. */
export function seal(key: string, owner: string, text: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, cipherKey(key), nonce).setAAD(Buffer.from(owner));
  const parts = [nonce, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()];
  return PREFIX + Buffer.concat(parts).toString('base64url');
}

/** Null if it was sealed with none of these keys, or has been altered. */
export function unseal(keys: readonly string[], owner: string, sealed: string): string | null {
  const bytes = Buffer.from(sealed.slice(PREFIX.length), 'base64url');
  for (const key of keys) {
    try {
      const decipher = createDecipheriv(CIPHER, cipherKey(key), bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(Buffer.from(owner)).setAuthTag(bytes.subarray(-TAG_BYTES));
      return Buffer.concat([
        decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)),
        decipher.final(),
      ]).toString();
    } catch {
      // The next key may be the one.
    }
  }
  return null;
}
