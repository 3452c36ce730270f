import { Arg, Ctx, Field, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { anyone, backend } from '../../../platform/access/rules.js';
import { rejection } from '../../../platform/errors.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import { formatInstant, type Instant } from '../../../platform/time/instant.js';
import { advanceClock } from '../../../platform/work/settle.js';

@ObjectType(doc('The time that billing runs on.'))
class Clock {
  @Field(() => DateTimeScalar, doc('The present instant.'))
  now!: Instant;

  @Field(() => Boolean, doc('Whether it is a test clock, which moves only by `clockAdvance`.'))
  isFrozen!: boolean;
}

@ObjectType(doc('The result of `clockAdvance`.'))
class ClockAdvancePayload extends Payload {
  @Field(() => DateTimeScalar, maybe('Where the clock stands.'))
  now?: Instant;
}

@Resolver()
export class ClockResolver {
  @Allow(anyone)
  @Query(() => Clock, doc('The time that billing runs on.'))
  clock(@Ctx() { runtime: { clock } }: Context): Clock {
    return { now: clock.now(), isFrozen: clock.isFrozen };
  }

  @Allow(backend('operations'))
  @Mutation(
    () => ClockAdvancePayload,
    doc(
      'Moves the test clock. It first does all work that falls due on the way, each piece at its own time.',
    ),
  )
  async clockAdvance(
    @Ctx() { runtime }: Context,
    @Arg('to', () => DateTimeScalar) to: Instant,
  ): Promise<ClockAdvancePayload> {
    const { clock } = runtime;
    if (!clock.isFrozen)
      throw rejection(
        'NO_TEST_CLOCK',
        null,
        'This server runs on real time. Start it with TOLLGRAPH_TEST_CLOCK to move its clock.',
      );
    if (to < clock.now())
      throw rejection(
        'INVALID',
        ['to'],
        `The clock only moves forward, and it stands at ${formatInstant(clock.now())}.`,
      );
    await advanceClock(runtime, to);
    return { now: clock.now() };
  }
}
