import { Field, Int, ObjectType } from 'type-graphql';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';

@ObjectType(doc('What a rebuild has done since it began.'))
export class RebuildProgress {
  @Field(() => Int, doc('How many stored deliveries were translated afresh.'))
  deliveriesRead!: number;

  @Field(() => Int, doc('How many failed or ignored deliveries can be read now, and were queued again.'))
  deliveriesRequeued!: number;

  @Field(() => Int, doc('How many mirrored objects were written again, whether or not they had been right.'))
  objectsRemade!: number;

  @Field(
    () => Int,
    doc(
      'How many deliveries could no longer be read, and objects not be remade. What they gave stays as it was.',
    ),
  )
  failureCount!: number;

  @Field(() => [String], doc('The first 20 of those, such as `delivery 17` or `invoice stripe:in_1`.'))
  failures!: string[];
}

@ObjectType('MirrorRebuildPayload', doc('The result of `mirrorRebuild`.'))
export class RebuildPayload extends Payload {
  @Field(() => RebuildProgress, maybe('What the rebuild has done so far.'))
  progress?: RebuildProgress | null;

  @Field(() => String, maybe('Pass it as `after` to go on. Null once the rebuild is finished.'))
  cursor?: string | null;
}
