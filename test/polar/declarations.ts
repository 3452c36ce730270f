import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { z } from 'zod';

// Polar's SDK publishes its schema as TypeScript declarations only. This reads them as validators, which also
// refuse a field that they don't name.

const require = createRequire(import.meta.url);
const ts = require('typescript');
const { SyntaxKind } = ts;

const FOLDER = dirname(require.resolve('@polar-sh/sdk/2026-10'));

const declared = new Map();
const opened = new Set();

/** Learns what a file declares, and the files that it imports. */
function open(path) {
  if (opened.has(path)) return;
  opened.add(path);
  const text = readFileSync(path, 'utf8');
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  for (const statement of ts.createSourceFile(path, text, options).statements) {
    const from = statement.moduleSpecifier?.text;
    if (from?.startsWith('.')) open(join(dirname(path), from.replace(/\.mjs$/, '.d.mts')));
    const node = statement.declarationList?.declarations[0] ?? statement;
    if (node.name?.text && !declared.has(node.name.text)) declared.set(node.name.text, node);
  }
}

function declarationOf(name) {
  open(join(FOLDER, 'index.d.mts'));
  if (!declared.has(name)) throw new Error(`Polar's SDK declares no ${name}.`);
  return declared.get(name);
}

const KEYWORDS = new Map([
  [SyntaxKind.StringKeyword, z.string()],
  [SyntaxKind.NumberKeyword, z.number()],
  [SyntaxKind.BooleanKeyword, z.boolean()],
  [SyntaxKind.UnknownKeyword, z.unknown()],
  [SyntaxKind.NeverKeyword, z.never()],
]);

const LITERALS = new Map([
  [SyntaxKind.NullKeyword, null],
  [SyntaxKind.TrueKeyword, true],
  [SyntaxKind.FalseKeyword, false],
]);

function validatorOf(node) {
  if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
  if (ts.isTypeAliasDeclaration(node) || ts.isParenthesizedTypeNode(node)) return validatorOf(node.type);
  if (ts.isArrayTypeNode(node)) return z.array(validatorOf(node.elementType));
  if (ts.isUnionTypeNode(node)) return z.union(node.types.map(validatorOf));
  if (ts.isLiteralTypeNode(node))
    return z.literal(LITERALS.has(node.literal.kind) ? LITERALS.get(node.literal.kind) : node.literal.text);
  if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
    const name = (node.typeName ?? node.expression).text;
    return name === 'Record'
      ? z.record(z.string(), validatorOf(node.typeArguments[1]))
      : z.lazy(() => polarType(name));
  }
  if (node.heritageClauses && node.members.length === 0) return validatorOf(node.heritageClauses[0].types[0]);
  if (!node.members || node.heritageClauses) throw new Error(`A ${SyntaxKind[node.kind]} can't be read.`);
  const fields = node.members.map(({ name, type, questionToken }) => [
    name.text,
    questionToken ? validatorOf(type).optional() : validatorOf(type),
  ]);
  return z.strictObject(Object.fromEntries(fields));
}

/** The SDK gives a state's subscriptions a licence key's `Status`, since two types of its schema share that name. */
const validators = new Map([['Status', z.enum(['active', 'trialing'])]]);

export function polarType(name) {
  if (!validators.has(name)) validators.set(name, validatorOf(declarationOf(name)));
  return validators.get(name);
}

/** The query that one of the SDK's calls takes, such as `listOrders` of the service `orders`. */
export function polarQuery(service, call) {
  const path = join(FOLDER, 'services', service);
  open(existsSync(path) ? join(path, 'index.d.mts') : `${path}.d.mts`);
  return validatorOf(declarationOf(call).type.type.parameters[0].type);
}
