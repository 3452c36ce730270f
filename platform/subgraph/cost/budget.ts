import { GraphQLError } from 'graphql';
import { currentSlice, fitsSlice, MODEST_UNITS, type Slice, waitForSlice } from './turns.js';

/** A request that reads no more than this never waits, so an ordinary page runs in one piece. */
const SMALL_UNITS = 10_000;

/** What a modest request may read in each turn, whatever others do, so that its loads stay in one batch. */
const OWN_UNITS_PER_TURN = 30_000;

/** It ends each branch that is still running. With a path, graphql passes it on and builds no error for each. */
const OVERSPENT = new GraphQLError('The request has spent its budget.', { path: [] });
const UNITS_PER_REFUSED_STEP = 10;

/**
 * The work of one request, socket operation or pushed event. A unit is about a microsecond, but it is
 * counted and not timed, so a busy machine refuses nothing that a quiet one would answer.
 */
export class Budget {
  /** Tollgraph's calls to itself have none, and only take turns. */
  limit = Infinity;
  spent = 0;
  /** The part of `spent` that went into the answer's objects and text. A gateway counts those itself. */
  spentOnAnswer = 0;
  private running = 0;
  private turn: { slice: Slice; units: number } | null = null;
  private readonly queued: (() => void)[] = [];

  get isModest(): boolean {
    return this.spent < MODEST_UNITS;
  }

  get isOverspent(): boolean {
    return this.spent > this.limit;
  }

  /** For work that is done already, or that can't wait. The next `spend` takes the consequences. */
  charge(units: number): void {
    this.spent += units;
  }

  /**
   * Await this before work of that size. It waits while other requests have their turn, and rejects past
   * the limit. It never throws at once: graphql would then leave the rest of a list's rejections unhandled.
   */
  spend(units: number): Promise<true> | undefined {
    this.spent += units;
    if (this.isOverspent) return this.waitFor(UNITS_PER_REFUSED_STEP);
    const onlyReads = this.running === 0;
    if (onlyReads && this.spent <= SMALL_UNITS) return undefined;
    if (onlyReads && this.isModest && this.fitsOwnShare(units)) return undefined;
    return fitsSlice(units) ? undefined : this.waitFor(units);
  }

  spendOnAnswer(units: number): Promise<true> | undefined {
    this.spentOnAnswer += units;
    return this.spend(units);
  }

  /** Runs `work` once fewer than `atOnce` others run. Side by side, they would all pass a check before any had worked. */
  async inTurn<Result>(atOnce: number, work: () => Promise<Result>): Promise<Result> {
    if (this.running < atOnce) this.running++;
    else await new Promise<void>((resolve) => this.queued.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.queued.pop();
      if (next) next();
      else this.running--;
    }
  }

  private fitsOwnShare(units: number): boolean {
    const slice = currentSlice();
    if (this.turn?.slice !== slice) this.turn = { slice, units: 0 };
    return (this.turn.units += units) <= OWN_UNITS_PER_TURN;
  }

  private waitFor(units: number): Promise<true> {
    return new Promise((resolve, reject) => {
      waitForSlice(this, { units, resume: () => (this.isOverspent ? reject(OVERSPENT) : resolve(true)) });
    });
  }
}
