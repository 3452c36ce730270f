import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Payloads and expected figures from outside the project, which are not part of it. */
const folder = process.env.CONFORMANCE_CASES ?? '';

export const hasCases = folder !== '' && existsSync(folder);

if (!hasCases)
  process.stderr.write('The conformance suite was skipped: CONFORMANCE_CASES names no folder.\n');

export function readCaseText(path) {
  return readFileSync(resolve(folder, path), 'utf8');
}

export function readCase(path) {
  return JSON.parse(readCaseText(path));
}

/** The paths of the JSON files in a subfolder. */
export function casesIn(subfolder) {
  const names = hasCases ? readdirSync(resolve(folder, subfolder)) : [];
  return names.filter((name) => name.endsWith('.json')).map((name) => `${subfolder}/${name}`);
}
