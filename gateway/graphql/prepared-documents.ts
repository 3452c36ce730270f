import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  specifiedRules,
  validate,
  type ValidationRule,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { chunksOf } from '../../platform/collections.js';
import { limitSettings } from '../../platform/config/limits.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { Budget } from '../../platform/subgraph/cost/budget.js';
import { MODEST_UNITS } from '../../platform/subgraph/cost/turns.js';
import { gatewaySettings } from '../settings.js';
import { parseBounded } from './documents.js';
import type { Dispatch } from './operations.js';

const LONG_QUERY = 10_000;
const RULES_IN_A_TURN = 7;

/** What runs the API's operations: the router of one process, that of split mode, or one that joins a team's subgraphs to either. */
export interface Router {
  schema: GraphQLSchema;
  /** Rewrites a valid document in place, into a form that means the same and that this router runs correctly. */
  adaptDocument?(document: DocumentNode): void;
  dispatch?: Dispatch;
}

/** The queries that are known to be within bounds and valid, by their text. HTTP and sockets share them. */
export class PreparedDocuments {
  readonly schema: GraphQLSchema;
  readonly dispatch?: Dispatch;
  private readonly documents = new LRUCache<string, DocumentNode>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length + 100,
  });

  constructor(
    private readonly runtime: Runtime,
    private readonly router: Router,
  ) {
    this.schema = router.schema;
    this.dispatch = router.dispatch;
  }

  find(query: string): DocumentNode | undefined {
    return this.documents.get(query);
  }

  /** Takes a document that has passed `parseBounded` and validation. Over HTTP it is Apollo that validates. */
  keep(query: string, document: DocumentNode): void {
    if (this.find(query) === document) return;
    this.router.adaptDocument?.(document);
    this.documents.set(query, document);
  }

  /** Finds a query's document, or else parses, validates and keeps it. Gives the errors of one that is refused. */
  prepare(query: string): DocumentNode | readonly GraphQLError[] {
    const known = this.find(query);
    if (known) return known;
    try {
      const document = parseBounded(query, this.runtime.settings.read(limitSettings));
      const errors = validate(this.schema, document, this.rules);
      if (errors.length > 0) return errors;
      this.keep(query, document);
      return document;
    } catch (error) {
      if (error instanceof GraphQLError) return [error];
      throw error;
    }
  }

  /** Prepares a long query a few rules at a time, between other requests. What is wrong with it is left to be found again. */
  async prepareIfLong(query: unknown): Promise<void> {
    if (typeof query !== 'string' || query.length < LONG_QUERY || this.find(query)) return;
    const budget = new Budget();
    const takeTurn = (): Promise<true> | undefined => budget.spend(MODEST_UNITS);
    try {
      await takeTurn();
      const document = parseBounded(query, this.runtime.settings.read(limitSettings));
      for (const rules of chunksOf(this.rules, RULES_IN_A_TURN)) {
        await takeTurn();
        if (validate(this.schema, document, rules).length > 0) return;
      }
      this.keep(query, document);
      await takeTurn();
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
    }
  }

  private get rules(): readonly ValidationRule[] {
    return this.runtime.settings.read(gatewaySettings).introspection
      ? specifiedRules
      : [...specifiedRules, NoSchemaIntrospectionCustomRule];
  }
}
