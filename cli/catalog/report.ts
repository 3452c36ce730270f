import { formatPath } from '../../platform/json.js';
import type { CatalogApplyMutation } from '../commands/catalog.generated.js';
import type { LocatedProblem } from './file.js';

type Change = NonNullable<CatalogApplyMutation['catalogApply']['changes']>[number];

const NOUNS = {
  METER: 'meter',
  FEATURE: 'feature',
  ADDON: 'add-on',
  PLAN: 'plan',
  PACK: 'pack',
  COUPON: 'coupon',
} as const;

export function describeChanges(changes: readonly Change[], dryRun: boolean): string {
  if (changes.length === 0) return 'Nothing to change: the catalog already holds all of this.';
  const count = counted(changes.length, 'change');
  const summary = dryRun ? `${count} would be made. This was a dry run.` : `${count} made.`;
  return [...changes.flatMap(describeChange), '', summary].join('\n');
}

function describeChange({ kind, key, action, version, differences }: Change): string[] {
  const note = version === null ? (action === 'RESTORE' ? ' (restored)' : '') : ` (version ${version})`;
  const details = differences.map(({ path, before, after }) => {
    if (before === null) return `    + ${path}: ${JSON.stringify(after)}`;
    if (after === null) return `    - ${path}: ${JSON.stringify(before)}`;
    return `    ~ ${path}: ${JSON.stringify(before)} -> ${JSON.stringify(after)}`;
  });
  return [`${action === 'CREATE' ? '+' : '~'} ${NOUNS[kind]} ${key}${note}`, ...details];
}

export function describeProblems(fileName: string, problems: readonly LocatedProblem[]): string {
  const lines = problems.map((problem) => located(fileName, problem));
  return [...lines, '', `${counted(problems.length, 'problem')}. Nothing was changed.`].join('\n');
}

export function describeWarnings(fileName: string, warnings: readonly LocatedProblem[]): string {
  return warnings
    .map((each) => located(fileName, { ...each, message: `warning: ${each.message}` }))
    .join('\n');
}

/** In the form that editors and CI systems link to a line. */
function located(fileName: string, { line, column, field, message }: LocatedProblem): string {
  const path = formatPath((field ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step)));
  return `${fileName}:${line}:${column}: ${message}${path && `\n    at ${path}`}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
