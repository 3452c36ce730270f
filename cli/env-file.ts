import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import type { Environment } from '../platform/config/settings.js';
import { readTextFile } from './files.js';

const FILE = '.env';
const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)(.*)$/;
const LOOKS_LIKE_SETTING = /^\s*(?:export\s+)?[A-Z]+_[A-Z_]+\s*=/;

function textOfFile(): string {
  return existsSync(FILE) ? readTextFile(FILE) : '';
}

export function readEnvFile(): Environment {
  return parse(textOfFile());
}

/** What dotenv passes over or reads in part, without a word. Values are never shown, since they may be secrets. */
export function envFileWarnings(text: string = textOfFile(), fileName: string = FILE): string[] {
  const lines = text.split(/\r\n?|\n/);
  const warnings: string[] = [];
  const earlier = new Map<string, { value: string; line: number }>();

  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const warn = (message: string): void => void warnings.push(`${fileName}, line ${line}: ${message}`);
    const [, name, written = ''] = ASSIGNMENT.exec(lines[index] ?? '') ?? [];
    if (name === undefined) {
      if (!/^\s*(#|$)/.test(lines[index] ?? '')) warn('this is not NAME=value, so it is ignored.');
      continue;
    }
    const rest = lines.slice(index).join('\n');
    const quoted = /^[^=:]*[=:][^\S\n]*(["'`])(?:\\\1|(?!\1)[^])*\1(?=[^\S\n]*(?:#|\n|$))/.exec(rest)?.[0];
    const entry = (quoted ?? lines[index] ?? '').split('\n');
    const value = parse(entry.join('\n'))[name] ?? '';
    const flaw = quoted === undefined ? flawOfBare(written, value) : flawOfQuoted(entry);
    if (flaw) warn(`the value of ${name} ${flaw}`);
    index += entry.length - 1;

    const replaced = earlier.get(name);
    if (replaced?.value && replaced.value !== value)
      warn(`${name} replaces its value of line ${replaced.line}.`);
    earlier.set(name, { value, line });
  }
  return warnings;
}

function flawOfBare(written: string, value: string): string | null {
  if (/^["'`\u2018-\u201E]/.test(value))
    return 'starts with a quote that is curly or not closed, which is now part of it.';
  // After a space, it starts a comment on purpose.
  return /^(?:[^#]*[^#\s])?#/.test(written) ? 'is cut at "#". Put the value in quotes.' : null;
}

function flawOfQuoted([, ...laterLines]: readonly string[]): string | null {
  return laterLines.some((line) => LOOKS_LIKE_SETTING.test(line))
    ? 'runs on over the settings below it. Close its quote.'
    : null;
}
