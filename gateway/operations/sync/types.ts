import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { Payload, ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { ChangeAction, FieldChange, ObjectChange } from './changes.js';
import type { Counts, StepKind, StepStatus } from './steps.js';
import type { RunStatus, RunTrigger } from './tables.js';

const RunStatusEnum = defineEnum<RunStatus>('SyncRunStatus', 'Where a sync run stands.', {
  RUNNING: 'Under way, or waiting for a process to take it up.',
  SUCCEEDED: 'Every step is over, and all that it stored is applied.',
  FAILED: 'It stopped early. See `error`. Starting again resumes it.',
  CANCELED: 'Someone stopped it. What it had stored stays.',
});

const TriggerEnum = defineEnum<RunTrigger>('SyncTrigger', 'What started a sync run.', {
  MANUAL: 'The command or the mutation.',
  SCHEDULE: 'The configured interval.',
});

const StepKindEnum = defineEnum<StepKind>('SyncStepKind', 'What a step of a sync run does.', {
  LIST: "Pages through one of the provider's lists.",
  VERIFY: 'Fetches each mirrored object that no list showed, and deletes it if it is gone.',
});

const StepStatusEnum = defineEnum<StepStatus>('SyncStepStatus', 'Where a step of a sync run stands.', {
  PENDING: 'Not over yet. A run works on its first pending step.',
  DONE: 'Complete.',
  SKIPPED: 'The account or its API key has no such list.',
});

const ActionEnum = defineEnum<ChangeAction>('SyncAction', 'How a fetched object differs from the mirror.', {
  CREATED: 'The mirror lacked it.',
  UPDATED: 'The mirror had other values.',
  DELETED: 'The provider no longer has it.',
  UNREADABLE: "It can't be translated. It is kept as a failed delivery.",
});

@ObjectType(doc('What a sync run or one of its steps has found.'))
export class SyncCounts implements Counts {
  @Field(() => Int, doc('Objects fetched from the provider.'))
  fetched!: number;

  @Field(() => Int, doc('Objects that the mirror lacked.'))
  created!: number;

  @Field(() => Int, doc('Objects for which the mirror had other values.'))
  updated!: number;

  @Field(() => Int, doc('Objects that the provider no longer has.'))
  deleted!: number;

  @Field(() => Int, doc("Objects that can't be translated."))
  unreadable!: number;
}

@ObjectType(doc('One part of a sync run.'))
export class SyncStep {
  @Field(() => StepKindEnum, doc('What it does.'))
  kind!: StepKind;

  @Field(() => String, doc("What it works on, in the provider's words, such as `customers`."))
  name!: string;

  @Field(() => StepStatusEnum, doc('Where it stands.'))
  status!: StepStatus;

  @Field(() => SyncCounts, doc('What it has found so far.'))
  counts!: Counts;

  @Field(() => String, maybe('Why it was skipped.'))
  note!: string | null;
}

@ObjectType(doc("One comparison of a provider's account with the mirror."))
export class SyncRun {
  @Field(() => ID, doc('Its id.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Whose account it reads.'))
  provider!: Origin;

  @Field(() => RunStatusEnum, doc('Where it stands.'))
  status!: RunStatus;

  @Field(() => TriggerEnum, doc('What started it.'))
  trigger!: RunTrigger;

  @Field(() => Boolean, doc('Whether it only reports differences, and repairs none.'))
  dryRun!: boolean;

  @Field(() => [SyncStep], doc('Its parts, in the order in which they run.'))
  steps!: SyncStep[];

  @Field(() => SyncCounts, doc('What all its steps have found so far.'))
  counts!: Counts;

  @Field(() => String, maybe('Why it failed.'))
  error!: string | null;

  @Field(() => DateTimeScalar, doc('When it first started, in real time.'))
  startedAt!: Instant;

  @Field(() => DateTimeScalar, maybe('When it ended, in real time.'))
  finishedAt!: Instant | null;
}

@ObjectType(doc('A field whose fetched value differs from the mirrored one.'))
export class SyncFieldChange implements FieldChange {
  @Field(() => String, doc('The name of the field.'))
  name!: string;

  @Field(
    () => String,
    maybe('The mirrored value, for people to read. Null for lists and for what may be personal.'),
  )
  before!: string | null;

  @Field(
    () => String,
    maybe('The fetched value, for people to read. Null for lists and for what may be personal.'),
  )
  after!: string | null;
}

@ObjectType(doc('A difference that a sync run found.'))
export class SyncChange implements ObjectChange {
  @Field(() => ActionEnum, doc('How the object differs.'))
  action!: ChangeAction;

  @Field(() => String, doc('The kind of object, such as `subscription`.'))
  kind!: string;

  @Field(() => ID, maybe("The object's id in the graph. Null if it is unreadable."))
  objectId!: string | null;

  @Field(() => [SyncFieldChange], doc('The fields that differ, for an update.'))
  fields!: FieldChange[];

  @Field(() => String, maybe('Why it is unreadable, with the field at fault.'))
  error!: string | null;
}

export const SyncRunConnection = connectionOf('SyncRun', () => SyncRun);
export const SyncChangeConnection = connectionOf('SyncChange', () => SyncChange);

@ArgsType()
export class SyncRunsArgs extends PageArgs {
  @Field(() => ProviderEnum, maybe("Only this provider's runs."))
  provider?: Origin | null;

  @Field(() => RunStatusEnum, maybe('Only runs with this status.'))
  status?: RunStatus | null;
}

@InputType(doc('The input of `syncStart`.'))
export class SyncStartInput {
  @Field(() => ProviderEnum, doc('Whose account to read. It needs an API key.'))
  provider!: Origin;

  @Field(() => Boolean, maybe('Only report the differences.'))
  dryRun?: boolean | null;

  @Field(
    () => Boolean,
    maybe('Start from the beginning, and cancel any run of this provider that is under way.'),
  )
  restart?: boolean | null;

  @Field(
    () => Boolean,
    maybe('Delete even if most mirrored users, organizations, accounts or subscriptions are gone.'),
  )
  allowMassDeletion?: boolean | null;
}

@ObjectType(doc('The result of `syncStart`.'))
export class SyncStartPayload extends Payload {
  @Field(() => SyncRun, maybe('The run. Query `syncRun` for its progress.'))
  run?: SyncRun | null;

  @Field(() => Boolean, maybe('Whether the run had begun earlier, and goes on from where it stood.'))
  isResumed?: boolean;
}

@ObjectType(doc('The result of `syncCancel`.'))
export class SyncCancelPayload extends Payload {
  @Field(() => SyncRun, maybe('The canceled run.'))
  run?: SyncRun | null;
}
