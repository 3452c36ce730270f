import { isSafeNumber } from 'lossless-json';
import {
  Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseAllDocuments,
  visit,
} from 'yaml';
import { messageOf, type Problem } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import { readTextFile } from '../files.js';

export interface LocatedProblem extends Problem {
  line: number;
  column: number;
}

export interface CatalogFile {
  /** For `catalogApply`. */
  document: unknown;
  /** Finds the problems of `catalogApply` in the file, and puts them in its order. */
  locate(problems: readonly Problem[]): LocatedProblem[];
}

export function readCatalogFile(path: string): CatalogFile {
  return parseCatalogFile(readTextFile(path), path);
}

/** JSON is YAML too, so one parser reads both and knows the line of every value. */
export function parseCatalogFile(text: string, fileName: string): CatalogFile {
  const lines = new LineCounter();
  const placeOf = (offset: number): string => {
    const { line, col } = lines.linePos(offset);
    return `${fileName}:${line}:${col}`;
  };
  const normalized = text.replace(/\r\n?/g, '\n');
  const parsed = parseAllDocuments(normalized, {
    lineCounter: lines,
    merge: true,
    schema: 'core',
    resolveKnownTags: false,
    prettyErrors: false,
  });

  // A warning means that something, such as a tag, was passed over. After an error the rest is mostly its echo.
  const [fault] = parsed.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (fault) {
    const reason =
      hiddenCause(normalized.split('\n')[lines.linePos(fault.pos[0]).line - 1] ?? '') ?? fault.message;
    throw new Error(`${placeOf(fault.pos[0])}: this is not valid YAML or JSON. ${reason}.`);
  }
  const [source, another] = parsed.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (!source)
    throw new Error(`${fileName} is empty. A catalog has lists of meters, features, addons and plans.`);
  if (another)
    throw new Error(`${placeOf(another.range[0])}: a second document starts here. A catalog file holds one.`);

  visit(source, {
    Scalar: (role, node) => {
      const { value, source: digits } = node;
      if (typeof value === 'number' && digits !== undefined && digits !== String(value))
        node.value = role === 'key' ? digits : new WrittenNumber(value, digits);
    },
    Alias: (_key, node, ancestors) => {
      const target = node.resolve(source);
      if (!target || ancestors.includes(target))
        throw new Error(
          `${placeOf(node.range?.[0] ?? 0)}: *${node.source} must name an anchor that ends before it.`,
        );
    },
  });
  return {
    document: documentOf(source, fileName),
    locate: (problems) =>
      problems
        .map((problem) => {
          const field = problem.field?.slice(1) ?? [];
          const { line, col } = lines.linePos(offsetOf(source, field));
          return { ...problem, field, line, column: col };
        })
        .sort((left, right) => left.line - right.line || left.column - right.column),
  };
}

/** What pasting leaves in a line, and the parser's own words would not point to. */
function hiddenCause(line: string): string | undefined {
  if (line.includes('\u00A0')) return 'The line has a no-break space. Type a plain one instead';
  if (/^\s*\/[/*]/.test(line)) return 'A comment must begin with #';
  return line.startsWith('```') ? 'Remove the Markdown fence' : undefined;
}

/** A number that would not come back as it was written, such as 0.1234567890123456789 or 1.10. */
class WrittenNumber {
  constructor(
    readonly value: number,
    readonly digits: string,
  ) {}

  get isExact(): boolean {
    return (
      Number.isFinite(this.value) &&
      (/^0[xo]/.test(this.digits) || isSafeNumber(this.digits.replace(/^\+/, '')))
    );
  }
}

/** Such numbers go on as text. In a static entitlement's `config`, where the type matters, only inexact ones do. */
function withDigits(value: unknown, path: readonly string[]): unknown {
  if (value instanceof WrittenNumber) {
    const isConfig = path.some(
      (step, index) => step === 'config' && path[index - 1] === 'entitlementTemplate',
    );
    return isConfig && value.isExact ? value.value : value.digits;
  }
  if (Array.isArray(value)) return value.map((item) => withDigits(item, path));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, withDigits(part, [...path, key])]),
  );
}

/** Top-level keys that begin with `x-` are a place for anchors, and `$schema` is for editors. */
function documentOf(source: Document, fileName: string): unknown {
  let value: unknown;
  try {
    value = withDigits(source.toJS({ maxAliasCount: 10_000 }), []);
  } catch (error) {
    throw new Error(`${fileName} can't be read: ${messageOf(error)}.`, { cause: error });
  }
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).filter(([key]) => !key.startsWith('x-') && key !== '$schema'),
  );
}

/** Where the key at `path` is written or, if it is missing, the nearest thing that should hold it. */
function offsetOf(source: Document, path: readonly string[]): number {
  let [value, offset]: [unknown, number] = [source.contents, source.contents?.range?.[0] ?? 0];
  for (const step of path) {
    const child = childOf(source, value, step);
    if (!child) break;
    [value, offset] = [child.value, child.start.range?.[0] ?? offset];
  }
  return offset;
}

function childOf(
  source: Document,
  parent: unknown,
  step: string,
): { start: Node; value: unknown } | undefined {
  const node = isAlias(parent) ? parent.resolve(source) : parent;
  if (isSeq(node)) {
    const item = node.items[Number(step)];
    return isNode(item) ? { start: item, value: item } : undefined;
  }
  if (!isMap(node)) return undefined;
  const named = (name: string): (typeof node.items)[number] | undefined =>
    node.items.find(({ key }) => isScalar(key) && key.source === name);
  const pair = named(step);
  if (isNode(pair?.key)) return { start: pair.key, value: pair.value };
  const merged = named('<<')?.value;
  return (isSeq(merged) ? merged.items : [merged]).map((base) => childOf(source, base, step)).find(Boolean);
}

/** Small objects of plain values go on one line, as people write them. */
export function formatCatalog(document: unknown, format: 'yaml' | 'json'): string {
  if (format === 'json') return JSON.stringify(document, null, 2);
  const output = new Document(document, { aliasDuplicateObjects: false });
  visit(output, {
    Scalar: (_key, node) => {
      // Unquoted, it would be read back as a merge.
      if (node.value === '<<') node.type = 'QUOTE_DOUBLE';
    },
    Map: (_key, node) => {
      node.flow = node.items.every(({ value }) => isScalar(value)) && JSON.stringify(node).length <= 80;
    },
  });
  return output.toString({ lineWidth: 0 }).trimEnd();
}
