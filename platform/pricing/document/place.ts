import { type Problem, Rejection } from '../../errors.js';

/** Enough for any real document, while a hostile one gets a bounded answer. */
const MAX_PROBLEMS = 1000;

/** Gathers every problem of one input. */
export class Findings {
  readonly problems: Problem[] = [];
  private readonly unreadable = new Set<string>();

  /** A value that could not be read has a stand-in, so further complaints about it would only be noise. */
  giveUpOn(path: readonly string[]): void {
    this.unreadable.add(JSON.stringify(path));
  }

  isReadable(path: readonly string[]): boolean {
    if (this.unreadable.size === 0) return true;
    for (let length = 0; length <= path.length; length++)
      if (this.unreadable.has(JSON.stringify(path.slice(0, length)))) return false;
    return true;
  }

  add(code: string, path: readonly string[], message: string): void {
    if (!this.isReadable(path)) return;
    this.problems.push({ code, field: [...path], message });
    if (this.problems.length >= MAX_PROBLEMS) this.rejectIfAny();
  }

  rejectIfAny(): void {
    if (this.problems.length > 0) throw new Rejection(this.problems);
  }
}

/** A place in an input, at which problems can be reported. */
export class Place {
  constructor(
    readonly path: readonly string[],
    readonly findings: Findings = new Findings(),
  ) {}

  get isReadable(): boolean {
    return this.findings.isReadable(this.path);
  }

  at(...steps: (string | number)[]): Place {
    return new Place([...this.path, ...steps.map(String)], this.findings);
  }

  report(message: string, code = 'INVALID'): void {
    this.findings.add(code, this.path, message);
  }

  /** For the list at this place: reports each item that repeats an earlier one's `field`. */
  reportRepeats(values: readonly (string | null)[], field: string): void {
    const seen = new Set<string | null>();
    values.forEach((value, index) => {
      if (value !== null && seen.has(value))
        this.at(index, field).report(`The ${field} "${value}" is used twice in this list.`, 'DUPLICATE');
      seen.add(value);
    });
  }
}
