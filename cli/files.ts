import { readFileSync } from 'node:fs';
import { messageOf } from '../platform/errors.js';
import { decodeText } from '../platform/text.js';

/** Reads a file that a person wrote, in any of the encodings that editors use. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new Error(`${path} can't be read: ${messageOf(error)}`, { cause: error });
  }
  return decodeText(bytes, path);
}
