import { quoted } from './file.js';

/** What a text means under each convention that it fits. */
export type Readings<Choice extends string> = Partial<Record<Choice, string>>;

/** Settles how a column is written: by an option, else by its values that can be read in one way only. */
export class Convention<Choice extends string> {
  private readonly shown = new Set<Choice>();

  constructor(
    private readonly option: string,
    readonly given: Choice | undefined,
  ) {}

  observe(readings: Readings<Choice>): void {
    const [only, other] = Object.keys(readings) as Choice[];
    if (only !== undefined && other === undefined) this.shown.add(only);
  }

  /** Null if the text fits no convention. Throws rather than guess. */
  choose(text: string, readings: Readings<Choice>): string | null {
    const fitting = Object.entries(readings) as [Choice, string][];
    const [first] = fitting;
    if (!first) return null;
    if (this.given !== undefined) {
      const reading = readings[this.given];
      if (reading === undefined)
        throw new Error(`${quoted(text)} does not fit ${this.option} ${this.given}.`);
      return reading;
    }
    if (fitting.every(([, reading]) => reading === first[1])) return first[1];
    const [proven, contrary] = fitting.filter(([choice]) => this.shown.has(choice));
    if (proven && !contrary) return proven[1];
    const fixes = fitting.map(([choice, reading]) => `${this.option} ${choice} if it means ${reading}`);
    throw new Error(`${quoted(text)} is ambiguous. Add ${fixes.join(', or ')}.`);
  }
}
