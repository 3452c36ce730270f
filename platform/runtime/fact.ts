/** The source of a whole copy: one that the provider sent or gave as the object itself. */
export const FULL_SOURCE = 'full';

/** The source of a copy that only says that the object is gone. */
export const ABSENCE_SOURCE = 'absence';

/** What one delivery says about one object, in no provider's terms. */
export interface Fact<Kind extends string = string, Data = object> {
  kind: Kind;
  id: string;
  /**
   * Which kind of copy this is: `FULL_SOURCE`, `ABSENCE_SOURCE`, or the name of the payload that it was embedded in.
   * The newest copy of each source is kept, and they are merged from oldest to newest.
   */
  source: string;
  /**
   * When the object last changed, by the provider's clock, in milliseconds that may have a fraction.
   * 0 for a copy with no date of its own, which then only fills in what no dated copy says.
   */
  objectTime: number;
  /** Settles ties in time: later stages of the object's life rank higher. */
  rank?: number;
  /** An undefined field is one that the copy does not speak of. Null is a value. */
  data: Partial<Data>;
  /** The values that this change replaced, where the provider tells. They order copies that tie. */
  previous?: Partial<Data>;
  /**
   * Marks a state whose beginning matters. Such a copy displaces no older one, so the whole unbroken spell is
   * kept. `since` is when it likely began, for a copy that may have been made long after.
   */
  spell?: { since?: number };
  /** A `final` deletion beats every other copy. A `dated` one, such as absence from a listing, yields to newer copies. */
  deletion?: 'final' | 'dated';
}

export interface Translation<AnyFact extends Fact = Fact> {
  /** When the provider sent the message, or when the request that fetched it started. 0 if unknown. */
  envelopeTime: number;
  facts: AnyFact[];
}
