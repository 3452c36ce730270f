import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { limitExceeded, limitSettings } from '../../platform/config/limits.js';
import type { ValuesOf } from '../../platform/config/settings.js';

type Limits = ValuesOf<typeof limitSettings>;

/** Validation compares every two fields that share a name and a place, and every two fragments. */
const MAX_REPEATS = 100;

/**
 * Parses a query from outside. It first refuses those that would be slow to parse or validate, which
 * comes before their cost can be estimated.
 */
export function parseBounded(query: string, limits: Limits): DocumentNode {
  checkTokens(query, limits);
  const document = parse(query);
  new Expansion(document, limits).check();
  return document;
}

function checkTokens(query: string, { queryTokens, queryDepth, jsonDepth }: Limits): void {
  const lexer = new Lexer(new Source(query));
  let depth = 0;
  for (
    let count = 1, token = lexer.advance();
    token.kind !== TokenKind.EOF;
    count++, token = lexer.advance()
  ) {
    if (count > queryTokens)
      throw limitExceeded(limitSettings.queryTokens, `The query has more than ${queryTokens} tokens`);
    // Each error counts the lines before it.
    if (token.line > queryTokens)
      throw limitExceeded(limitSettings.queryTokens, `The query has more than ${queryTokens} lines`);
    if (token.kind === TokenKind.BRACE_R || token.kind === TokenKind.BRACKET_R) depth--;
    // Selections and the values in their arguments both nest.
    if (
      (token.kind === TokenKind.BRACE_L || token.kind === TokenKind.BRACKET_L) &&
      ++depth > queryDepth + jsonDepth
    ) {
      throw limitExceeded(limitSettings.queryDepth, `The query nests deeper than the limit of ${queryDepth}`);
    }
  }
}

/** Walks a document with its fragments written out, and stops as soon as that is too much. */
class Expansion {
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly repeats = new Map<string, number>();
  private readonly spreading = new Set<string>();
  private size = 0;

  constructor(
    private readonly document: DocumentNode,
    private readonly limits: Limits,
  ) {
    for (const definition of document.definitions) {
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    }
  }

  check(): void {
    // Fragments count by themselves too, since validation also reads those that nothing uses.
    this.document.definitions.forEach((definition, index) => {
      if ('selectionSet' in definition) this.walk(definition.selectionSet, String(index), 0);
    });
  }

  private walk({ selections }: SelectionSetNode, place: string, depth: number): void {
    const { queryTokens, queryDepth, jsonDepth } = this.limits;
    if (depth > queryDepth + jsonDepth)
      throw limitExceeded(limitSettings.queryDepth, `The query nests deeper than the limit of ${queryDepth}`);
    for (const selection of selections) {
      const path =
        selection.kind === Kind.FIELD
          ? `${place}.${(selection.alias ?? selection.name).value.slice(0, 100)}`
          : place;
      const counted = selection.kind === Kind.FIELD ? path : `${place}...`;
      const repeats = (this.repeats.get(counted) ?? 0) + 1;
      this.repeats.set(counted, repeats);
      if (++this.size > queryTokens || repeats > MAX_REPEATS) {
        throw limitExceeded(
          limitSettings.queryTokens,
          'With its fragments written out, the query has too many fields, or repeats one too often',
        );
      }
      if (selection.kind === Kind.FRAGMENT_SPREAD) this.spread(selection.name.value, place, depth + 1);
      else if (selection.selectionSet) this.walk(selection.selectionSet, path, depth + 1);
    }
  }

  /** Validation reports unknown fragments and cycles. */
  private spread(name: string, place: string, depth: number): void {
    const fragment = this.fragments.get(name);
    if (!fragment || this.spreading.has(name)) return;
    this.spreading.add(name);
    this.walk(fragment.selectionSet, place, depth);
    this.spreading.delete(name);
  }
}
