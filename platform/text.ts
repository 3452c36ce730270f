import { hash, timingSafeEqual } from 'node:crypto';

/** The longest id or key that can be stored: four of them fit in one MySQL index. */
export const MAX_KEY_LENGTH = 191;

/** CloudEvents forbids control characters in a subject, and the databases would not store broken surrogates alike. */
export function hasForbiddenCharacter(text: string): boolean {
  return /[\p{Cc}\p{Cs}]/u.test(text);
}

/** The rule for a customer's key, and so for a subject of usage and the id of a user or an organization. */
export function isCustomerKey(text: string): boolean {
  return text !== '' && text.length <= MAX_KEY_LENGTH && !hasForbiddenCharacter(text);
}

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Tells UTF-16 by its byte-order mark, or by the zero byte beside a first ASCII character. */
export function detectEncoding([first, second]: Uint8Array): TextEncoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes a file as editors save it, without its byte-order mark. It never guesses a code page. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const readable = new TextDecoder(encoding).decode(bytes);
    const line = readable.slice(0, readable.indexOf('\uFFFD')).split('\n').length;
    throw new Error(`${fileName}, line ${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  }
}

export function sha256(content: string | Uint8Array): string {
  return hash('sha256', content);
}

/** Compares secrets in constant time, whatever their lengths. */
export function secretsMatch(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
}

/** The form in which searchable text is stored and searched for. */
export function searchText(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ').normalize('NFKC').toLowerCase();
}
