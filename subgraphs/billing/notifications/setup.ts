import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { flag, instant, json, key, word } from '../../../platform/database/columns.js';
import type { Work } from '../../../platform/database/database.js';
import { newId } from '../../../platform/ids.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import { notificationSetupLock } from '../customers/locks.js';

// What channels and rules have in common.

const MAX_METADATA_ENTRIES = 20;

export const setupColumns = {
  id: word(),
  name: key(),
  isDisabled: flag(),
  metadata: json<Record<string, string>>(),
  createdAt: instant(),
  updatedAt: instant(),
};

@ObjectType()
export abstract class Setup {
  @Field(() => ID, doc('A ULID.'))
  id!: string;

  @Field(() => String, doc('What you call it.'))
  name!: string;

  @Field(() => Boolean, doc('Whether it is switched off.'))
  isDisabled!: boolean;

  @Field(() => JsonScalar, doc('Your own notes, as an object of strings.'))
  metadata!: Record<string, string>;

  @Field(() => DateTimeScalar, doc('When it was made, in real time.'))
  createdAt!: Instant;

  @Field(() => DateTimeScalar, doc('When it was last changed, in real time.'))
  updatedAt!: Instant;
}

@InputType()
export abstract class SetupInput {
  @Field(() => Boolean, maybe('Whether it is switched off.'))
  isDisabled?: boolean | null;

  @Field(() => JsonScalar, maybe(`Your own notes, as an object of up to ${MAX_METADATA_ENTRIES} strings.`))
  metadata?: Record<string, string> | null;

  name?: string | null;
}

export function reviewSetup({ name, metadata }: SetupInput): InputReview {
  const review = new InputReview(['input']);
  review.name('name', name);
  review.stringMap('metadata', metadata, MAX_METADATA_ENTRIES);
  return review;
}

export function blankSetup(): Setup {
  const now = Date.now();
  return { id: newId(), name: '', isDisabled: false, metadata: {}, createdAt: now, updatedAt: now };
}

/** `before` with each of the changes that is not null. */
export function amended<Row extends Setup>(
  before: Row,
  changes: { [Name in keyof Row]?: Row[Name] | null },
): Row {
  const given = Object.entries(changes).filter(([, value]) => value != null);
  return { ...before, ...Object.fromEntries(given), updatedAt: Date.now() };
}

export function writeSetup<Result>({ database }: Runtime, work: Work<Result>): Promise<Result> {
  return database.write(async (tx) => {
    await tx.lock(notificationSetupLock);
    return work(tx);
  });
}
