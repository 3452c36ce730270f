import { Field, InputType } from 'type-graphql';
import { DescribedInput, KEY_RULE, RateCardInput } from '../../../platform/pricing/graphql/plan-inputs.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DurationScalar } from '../../../platform/subgraph/scalars.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { PhaseShift } from './engine/edits.js';
import { TimedInput } from './inputs.js';

const PhaseShiftEnum = defineEnum<PhaseShift>(
  'PhaseShift',
  'What takes the place of a phase that is removed.',
  {
    NEXT: 'The later phases start earlier.',
    PREV: 'The phase before it lasts longer.',
  },
);

@InputType()
abstract class InPhaseInput {
  @Field(() => String, doc('The key of a phase that is not over.'))
  phaseKey!: string;
}

@InputType(doc('Adds an item, or replaces the one with its key.'))
class SubscriptionAddItemInput extends InPhaseInput {
  @Field(() => RateCardInput, doc('What it costs and grants.'))
  rateCard!: RateCardInput;
}

@InputType(doc('Ends an item.'))
class SubscriptionRemoveItemInput extends InPhaseInput {
  @Field(() => String, doc('The key of its rate card.'))
  itemKey!: string;
}

@InputType(doc('Adds a future phase. Give it items with `addItem` in the same edit.'))
class SubscriptionAddPhaseInput extends DescribedInput {
  @Field(() => String, doc(`Unique in the subscription. ${KEY_RULE}`))
  key!: string;

  @Field(() => DurationScalar, doc("How long after the subscription's start it begins."))
  startAfter!: Duration;

  @Field(
    () => DurationScalar,
    maybe('Later phases move to follow it. Without one, it lasts until the next phase.'),
  )
  duration?: Duration | null;
}

@InputType(doc('Removes a future phase.'))
class SubscriptionRemovePhaseInput extends InPhaseInput {
  @Field(() => PhaseShiftEnum, doc('What takes its place.'))
  shift!: PhaseShift;
}

@InputType(doc('Moves the end of a phase, and all later phases with it. Give one of the two durations.'))
class SubscriptionStretchPhaseInput extends InPhaseInput {
  @Field(() => DurationScalar, maybe('How much longer it lasts.'))
  extendBy?: Duration | null;

  @Field(() => DurationScalar, maybe('How much sooner it ends.'))
  shortenBy?: Duration | null;
}

@InputType(doc('One step of an edit. Give exactly one field.'))
export class SubscriptionEditOperation {
  @Field(() => SubscriptionAddItemInput, maybe('Adds or replaces an item.'))
  addItem?: SubscriptionAddItemInput | null;

  @Field(() => SubscriptionRemoveItemInput, maybe('Ends an item.'))
  removeItem?: SubscriptionRemoveItemInput | null;

  @Field(() => SubscriptionAddPhaseInput, maybe('Adds a future phase.'))
  addPhase?: SubscriptionAddPhaseInput | null;

  @Field(() => SubscriptionRemovePhaseInput, maybe('Removes a future phase.'))
  removePhase?: SubscriptionRemovePhaseInput | null;

  @Field(() => SubscriptionStretchPhaseInput, maybe('Lengthens or shortens a phase.'))
  stretchPhase?: SubscriptionStretchPhaseInput | null;

  @Field(
    () => Boolean,
    maybe("True drops the changes to the current phase's items that have not taken effect."),
  )
  unscheduleEdit?: boolean | null;
}

@InputType(
  doc("Changes to one subscription's own copy of its plan. `timing` applies to items of the current phase."),
)
export class SubscriptionEditInput extends TimedInput {
  @Field(() => [SubscriptionEditOperation], doc('Applied in order, all or none.'))
  operations!: SubscriptionEditOperation[];
}
