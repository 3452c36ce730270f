import type { ObjectLiteral, QueryBuilder } from 'typeorm';
import type { Dialect } from './dialect.js';
import type { Slot } from './filter.js';
import { plainList, type SqlValue, type Statement } from './statement.js';

type Builder = Pick<QueryBuilder<ObjectLiteral>, 'getQuery' | 'getParameters'>;

const LONGEST_PLAIN_LIST = 10_000;

/** What TypeORM is given in the place of a slot's value. */
export function markerOf(slot: number): string {
  return `«${slot}»`;
}

/** The builder's SQL, with each marker where its value belongs. */
export function textOf(builder: Builder): string {
  const text = builder.getQuery();
  const markers = builder.getParameters();
  return text.replace(/:(orm_param_\d+)/g, (_, name: string) => String(markers[name]));
}

/** SQL that TypeORM has built once, for any values. Building it takes many times as long as running it on SQLite. */
export class Template {
  private readonly texts: string[];
  private readonly slots: number[];

  constructor(
    builder: Builder,
    private readonly dialect: Dialect,
  ) {
    const parts = textOf(builder).split(/«(\d+)»/);
    this.texts = parts.filter((_, index) => index % 2 === 0);
    this.slots = parts.filter((_, index) => index % 2 === 1).map(Number);
  }

  with(slots: readonly Slot[]): Statement {
    let text = this.texts[0] ?? '';
    const values: SqlValue[] = [];
    this.slots.forEach((slot, index) => {
      const value = slots[slot] ?? null;
      if (Array.isArray(value)) {
        const list = value.length > LONGEST_PLAIN_LIST ? this.dialect.longList(value) : plainList(value);
        text += list.text;
        for (const each of list.values ?? []) values.push(each);
      } else {
        text += '?';
        values.push(value);
      }
      text += this.texts[index + 1] ?? '';
    });
    return { text, values };
  }
}
