import { badInput } from '../../../../platform/errors.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { chargingReads } from '../../../../platform/subgraph/cost/reads.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { unitsOfStep } from '../cost.js';
import type { Segment, Span } from '../engine/replay.js';
import { type Step, stepsThrough } from '../engine/schedule.js';
import { evaluateOne } from '../evaluate.js';
import { rewound } from '../rewind.js';
import type { EntitlementRow } from '../tables.js';

const MAX_STEPS = 1000;

/** A replay can't pause, so a long one is made of stretches of this size, each from where the last ended. */
const UNITS_PER_STRETCH = 12_000;

/** A range of an entitlement's past. Its steps need no usage, so they can be paged before anything is replayed. */
export class History {
  /** Each opens a segment of the range. The times at which the customer had no metered source are left out. */
  readonly steps: Step[];

  private constructor(
    private readonly context: Context,
    readonly row: EntitlementRow,
    private readonly range: Span,
    private readonly cuts: readonly Instant[],
    /** From the row's checkpoint on. */
    private readonly allSteps: readonly Step[],
  ) {
    this.steps = allSteps.filter(({ at, periodStart }) => at >= range.from && periodStart !== null);
  }

  /** A segment also ends at each of the ascending `cuts`. */
  static async of(
    context: Context,
    present: EntitlementRow,
    range: Span,
    cuts: readonly Instant[],
  ): Promise<History> {
    const runtime = chargingReads(context);
    const row = await rewound(runtime, runtime.database.read, present, range.from);
    const steps = await listSteps(context, row, range, cuts);
    // Cuts do not count against the limit, and one may have fallen on a step that does.
    if (steps.length > MAX_STEPS) await listSteps(context, row, range, []);
    return new History(context, row, range, cuts, steps);
  }

  /** The segment that each of `steps` opens. It replays no further than the last of them. */
  async *segmentsAfter(steps: readonly Step[]): AsyncGenerator<Segment> {
    const { context, allSteps, cuts } = this;
    const lastStep = steps.at(-1);
    if (!lastStep) return;
    const count = allSteps.indexOf(lastStep) + 1;
    const through = Math.max(lastStep.at, (allSteps[count]?.at ?? this.range.to) - 1);
    const wanted = new Set<Step | undefined>(steps);
    const runtime = chargingReads(context);
    const units = unitsOfStep(this.row.timeline);
    const length = Math.ceil(UNITS_PER_STRETCH / units);

    // The index of the step that `row` has its checkpoint at.
    for (let [row, index] = [this.row, -1]; ;) {
      const stop = index + length < count ? allSteps[index + length] : undefined;
      await context.budget.spend(units * (2 + Math.min(length, count - index)));
      const at = stop?.at ?? through;
      const { segments, last } = await evaluateOne(runtime, runtime.database.read, row, { at, cuts });
      // The next stretch starts with this one's last segment, and takes it to its end.
      for (const segment of stop ? segments.slice(0, -1) : segments)
        if (wanted.has(allSteps[index++])) yield segment;
      if (!stop) return;
      row = { ...row, checkpoint: last.opening };
    }
  }
}

async function listSteps(
  { budget }: Context,
  { timeline, checkpoint }: EntitlementRow,
  { from, to }: Span,
  cuts: readonly Instant[],
): Promise<Step[]> {
  const steps: Step[] = [];
  let count = 0;
  for (const step of stepsThrough(timeline, checkpoint, to - 1, cuts)) {
    if (step.at >= from && ++count > MAX_STEPS + cuts.length)
      throw badInput(`A history has at most ${MAX_STEPS} resets and other changes. Ask for less time.`);
    steps.push(step);
    await budget.spend(unitsOfStep(timeline) / 8);
  }
  return steps;
}
