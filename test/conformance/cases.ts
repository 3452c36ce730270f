import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Payloads and expected figures from outside the project, which are not part of it. */
const folder = resolve(process.env.CONFORMANCE_CASES || '../shared/cases');

export const hasCases = existsSync(folder);

if (!hasCases)
  process.stderr.write(`The conformance suite was skipped: CONFORMANCE_CASES (${folder}) does not exist.\n`);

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
