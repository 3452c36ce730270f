// Long requests share one slice of each turn of the event loop, so all others are served in between.
// The loop belongs to the process, and so does this state.

/** A slice ends at whichever comes first. Units also count work that has been let through and has yet to run. */
const SLICE_UNITS = 8000;
const SLICE_MS = 8;

/** For modest reads, whose units are known well. A page's loads then stay in one batch, however busy the machine. */
const ROOMY_SLICE_UNITS = 30_000;

/** A request that has spent less holds little memory, so any number of them may be under way. */
export const MODEST_UNITS = 100_000;

interface Step {
  units: number;
  resume(): void;
}

interface Spender {
  readonly spent: number;
}

const line = new Map<Spender, Step[]>();
let slice: { units: number; startedAt: number } | null = null;
let favorsModest = false;

/** Takes room in this turn's slice, if there is any. */
export function fitsSlice(units: number, isRoomy: boolean = false): boolean {
  if (!slice) {
    slice = { units: 0, startedAt: performance.now() };
    setImmediate(() => void serveLine());
  }
  const isOver = isRoomy
    ? slice.units >= ROOMY_SLICE_UNITS
    : slice.units >= SLICE_UNITS || performance.now() - slice.startedAt >= SLICE_MS;
  if (isOver) return false;
  slice.units += units;
  return true;
}

/** For a step that `fitsSlice` has turned away. */
export function waitForSlice(spender: Spender, step: Step): void {
  const steps = line.get(spender);
  if (steps) steps.push(step);
  else line.set(spender, [step]);
}

async function serveLine(): Promise<void> {
  slice = null;
  favorsModest = !favorsModest;
  for (let next = nextInLine(); next; next = nextInLine()) {
    const [spender, steps] = next;
    // Newest first: finishing a branch before opening another keeps few steps waiting.
    for (let step = steps.at(-1); step; step = steps.at(-1)) {
      if (!fitsSlice(step.units)) return;
      steps.pop();
      step.resume();
      // The step runs now, so that its time counts before the next is let through.
      await Promise.resolve();
    }
    line.delete(spender);
  }
}

/** Large requests finish one after another, since each holds its answer in memory until it does. */
function nextInLine(): [Spender, Step[]] | undefined {
  let largest: [Spender, Step[]] | undefined;
  for (const entry of line) {
    if (favorsModest && entry[0].spent < MODEST_UNITS) return entry;
    if (!largest || entry[0].spent > largest[0].spent) largest = entry;
  }
  return largest;
}
