// Long requests share one slice of each turn of the event loop, so all others are served in between.
// The loop belongs to the process, and so does this state.

/** A slice ends at whichever comes first. Units also count work that has been let through and has yet to run. */
const SLICE_UNITS = 8000;
const SLICE_MS = 8;

/** A request that has spent less holds little memory, so any number of them may be under way. */
export const MODEST_UNITS = 100_000;

interface Step {
  units: number;
  resume(): void;
}

export interface Slice {
  units: number;
  startedAt: number;
}

interface Spender {
  readonly spent: number;
}

const line = new Map<Spender, Step[]>();
let slice: Slice | null = null;
let favorsModest = false;

/** This turn's slice. The line is served when it ends. */
export function currentSlice(): Slice {
  if (!slice) {
    slice = { units: 0, startedAt: performance.now() };
    setImmediate(() => void serveLine());
  }
  return slice;
}

/** Takes room in this turn's slice, if there is any. */
export function fitsSlice(units: number): boolean {
  const current = currentSlice();
  if (current.units >= SLICE_UNITS || performance.now() - current.startedAt >= SLICE_MS) return false;
  current.units += units;
  return true;
}

export function waitForSlice(spender: Spender, step: Step): void {
  currentSlice();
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
