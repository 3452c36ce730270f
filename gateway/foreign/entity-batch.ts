import { type FieldNode, type GraphQLObjectType, Kind } from 'graphql';
import { getOrCreate } from '../../platform/collections.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { asKey, PUBLIC_ENTITIES } from '../federation/entities.js';
import type { ReplyErrors } from './errors.js';
import type { ReplyCopier } from './reply.js';
import { failureIn, type Requirements } from './requirements.js';
import type { Shape } from './shape.js';

/** An entity's place among those that are sent, with the fields that it can't have, or else its result. */
type Outcome = { type: GraphQLObjectType; place: number; failed: Map<string, Error> } | { result: unknown };

/** The entities of one `_entities` field. The subgraph is asked once about each that the caller may see. */
export class EntityBatch {
  readonly sent: JsonObject[] = [];
  private outcomes: Outcome[] = [];

  constructor(
    private readonly shape: Shape,
    private readonly refused: ReadonlyMap<string, Error>,
    private readonly requirements: Requirements,
  ) {}

  /** The router passes every argument as a variable. */
  get variableName(): string {
    const value = (this.shape.nodes[0] as FieldNode).arguments?.[0]?.value;
    if (value?.kind !== Kind.VARIABLE) throw new Error('The router wrote representations into its query.');
    return value.name.value;
  }

  async select(
    representations: readonly JsonObject[],
    isVisible: (typeName: string, key: string | null) => Promise<boolean | Error>,
  ): Promise<void> {
    const places = new Map<string, number>();
    const outcomes = representations.map(async (representation): Promise<Outcome> => {
      const type = this.shape.objectTypes.find(({ name }) => name === representation.__typename);
      if (!type) return { result: null };
      const entity = PUBLIC_ENTITIES.get(type.name);
      const verdict = !entity || (await isVisible(type.name, asKey(representation[entity.keyField])));
      if (verdict !== true) return { result: verdict || null };
      const failure = failureIn(representation, this.requirements.get(type.name));
      if (failure) return { result: failure };
      const failed = this.failedFields(type, representation);
      const refusals = this.onlyRefusals(type, representation, failed);
      if (refusals) return { result: refusals };
      const told = withoutErrors(representation) as JsonObject;
      return {
        type,
        failed,
        place: getOrCreate(places, JSON.stringify(told), () => this.sent.push(told) - 1),
      };
    });
    this.outcomes = await Promise.all(outcomes);
  }

  /** One result for each representation. `answers` is the subgraph's list for those that were sent, or why there is none. */
  results(answers: unknown[] | Error, copier: ReplyCopier, errors: ReplyErrors): unknown[] {
    return this.outcomes.map((outcome) => {
      if ('result' in outcome) return outcome.result;
      if (answers instanceof Error) return answers;
      const answer = answers[outcome.place];
      const [failure] = outcome.failed.values();
      if (!isJsonObject(answer)) return failure ?? errors.at(answers, outcome.place, this.shape, true);
      const result = copier.object(answer, this.shape, outcome.type, outcome.failed);
      const keyField = PUBLIC_ENTITIES.get(outcome.type.name)?.keyField;
      // The router would go on with whichever key came back.
      if (keyField) result[keyField] = this.sent[outcome.place]?.[keyField];
      return result;
    });
  }

  /** By response key, the fields for which something that they `@requires` has failed, or was refused. */
  private failedFields(type: GraphQLObjectType, representation: JsonObject): Map<string, Error> {
    const failed = new Map<string, Error>();
    for (const [responseKey, { coordinate }] of this.shape.fieldsOf(type)) {
      const failure = failureIn(representation, this.requirements.get(coordinate));
      if (failure) failed.set(responseKey, failure);
    }
    return failed;
  }

  /** The result for an entity of which nothing is left to ask. */
  private onlyRefusals(
    type: GraphQLObjectType,
    representation: JsonObject,
    failed: ReadonlyMap<string, Error>,
  ): JsonObject | null {
    if (this.refused.size === 0 && failed.size === 0) return null;
    const result: JsonObject = { __typename: type.name };
    for (const [responseKey, { coordinate }] of this.shape.fieldsOf(type)) {
      const isKey =
        coordinate === `${type.name}.${responseKey}` && typeof representation[responseKey] === 'string';
      result[responseKey] =
        this.refused.get(coordinate) ??
        failed.get(responseKey) ??
        (isKey ? representation[responseKey] : undefined);
      if (result[responseKey] === undefined) return null;
    }
    return result;
  }
}

/** An error that was sent along would read as a value. */
function withoutErrors(value: unknown): unknown {
  if (value instanceof Error) return null;
  if (Array.isArray(value)) return value.map(withoutErrors);
  if (!isJsonObject(value) || typeof value.toJSON === 'function') return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withoutErrors(inner)]));
}
