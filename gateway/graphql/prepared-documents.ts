import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  specifiedRules,
  validate,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { limitSettings } from '../../platform/config/limits.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { gatewaySettings } from '../settings.js';
import { parseBounded } from './documents.js';

/** What runs the API's operations: the router of one process, or that of split mode. */
export interface Router {
  schema: GraphQLSchema;
  /** Rewrites a valid document in place, into a form that means the same and that this router runs correctly. */
  adaptDocument?(document: DocumentNode): void;
}

/** The queries that are known to be within bounds and valid, by their text. HTTP and sockets share them. */
export class PreparedDocuments {
  readonly schema: GraphQLSchema;
  private readonly documents = new LRUCache<string, DocumentNode>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length + 100,
  });

  constructor(
    private readonly runtime: Runtime,
    private readonly router: Router,
  ) {
    this.schema = router.schema;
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
    const { settings } = this.runtime;
    const rules = settings.read(gatewaySettings).introspection
      ? specifiedRules
      : [...specifiedRules, NoSchemaIntrospectionCustomRule];
    try {
      const document = parseBounded(query, settings.read(limitSettings));
      const errors = validate(this.schema, document, rules);
      if (errors.length > 0) return errors;
      this.keep(query, document);
      return document;
    } catch (error) {
      if (error instanceof GraphQLError) return [error];
      throw error;
    }
  }
}
