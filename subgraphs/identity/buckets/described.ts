import { isDeepStrictEqual } from 'node:util';
import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { instant, json, key, nullable, text, word } from '../../../platform/database/columns.js';
import { newId } from '../../../platform/ids.js';
import type { InputReview } from '../../../platform/input-review.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';

// What buckets and consumers have in common.

export type Tags = Record<string, string>;

export const MAX_DESCRIPTION_LENGTH = 500;
export const MAX_TAGS = 20;

export const describedColumns = {
  id: word(),
  name: key(),
  description: nullable(text()),
  tags: json<Tags>(),
  createdAt: instant(),
  updatedAt: instant(),
};

@ObjectType()
export abstract class Described {
  @Field(() => ID, doc('A ULID.'))
  id!: string;

  @Field(() => String, doc('What you call it. It never changes.'))
  name!: string;

  @Field(() => String, maybe('What it is for.'))
  description!: string | null;

  @Field(() => JsonScalar, maybe('Labels, as an object of strings. Null for all but backends.'))
  tags!: Tags | null;

  @Field(() => DateTimeScalar, doc('When it was made, in real time.'))
  createdAt!: Instant;

  @Field(() => DateTimeScalar, doc('When it last changed, in real time.'))
  updatedAt!: Instant;
}

@InputType()
export abstract class DescribedInput {
  @Field(() => String, maybe('What it is for.'))
  description?: string | null;

  @Field(
    () => JsonScalar,
    maybe(`Up to ${MAX_TAGS} labels, as an object of strings. They replace any others.`),
  )
  tags?: Tags | null;
}

export type DescribedRow = Described & { tags: Tags };

export function reviewDescribed(review: InputReview, { description, tags }: DescribedInput): void {
  review.text('description', description, MAX_DESCRIPTION_LENGTH);
  review.stringMap('tags', tags, MAX_TAGS);
}

export function newDescribed(name: string, { description, tags }: DescribedInput = {}): DescribedRow {
  const now = Date.now();
  return {
    id: newId(),
    name,
    description: description ?? null,
    tags: tags ?? {},
    createdAt: now,
    updatedAt: now,
  };
}

/** The row with the changes that are not undefined, or null if they change nothing. */
export function revised<Row extends DescribedRow>(
  before: Row,
  { description, tags }: DescribedInput,
  others: Partial<Row> = {},
): Row | null {
  const changes = Object.entries({ description, tags: tags === null ? {} : tags, ...others });
  const after = { ...before, ...Object.fromEntries(changes.filter(([, value]) => value !== undefined)) };
  return isDeepStrictEqual(before, after) ? null : { ...after, updatedAt: Date.now() };
}
