import {
  Brackets,
  type DataSource,
  Equal,
  type FindOperator,
  In,
  IsNull,
  LessThan,
  LessThanOrEqual,
  MoreThan,
  MoreThanOrEqual,
  Not,
  NotBrackets,
  type ObjectLiteral,
  Raw,
  type WhereExpressionBuilder,
} from 'typeorm';
import type { Dialect } from './dialect.js';
import type { Comparison, Term } from './filter.js';
import { markerOf, textOf } from './template.js';

const COMPARISONS: Record<Comparison, [operator: (value: string) => FindOperator<string>, symbol: string]> = {
  eq: [Equal, '='],
  not: [Not, '<>'],
  gt: [MoreThan, '>'],
  gte: [MoreThanOrEqual, '>='],
  lt: [LessThan, '<'],
  lte: [LessThanOrEqual, '<='],
};

/** Hands a filter's terms to TypeORM, for the table that a statement knows as `alias`. */
export class Conditions {
  constructor(
    private readonly source: DataSource,
    private readonly dialect: Dialect,
    private readonly alias: string,
  ) {}

  addTo<Builder extends WhereExpressionBuilder>(builder: Builder, terms: readonly Term[]): Builder {
    for (const term of terms) builder.andWhere(this.conditionOf(term));
    return builder;
  }

  /** The column as SQL. */
  pathOf(column: string): string {
    const { driver } = this.source;
    return `${driver.escape(this.alias)}.${driver.escape(column)}`;
  }

  private conditionOf(term: Term): Brackets | ObjectLiteral {
    if (term.test === 'none') return new NotBrackets((all) => this.addTo(all.where('1 = 1'), term.terms));
    if (term.test !== 'any') return { [term.column]: this.operatorOf(term) };
    return new Brackets((any) => {
      if (term.branches.length === 0) any.where('1 = 0');
      for (const terms of term.branches)
        any.orWhere(new Brackets((all) => this.addTo(terms.length > 0 ? all : all.where('1 = 1'), terms)));
    });
  }

  private operatorOf(term: Extract<Term, { column: string }>): FindOperator<unknown> {
    const { dialect } = this;
    const path = this.pathOf(term.column);
    const raw = (text: string): FindOperator<unknown> => Raw(() => text);
    switch (term.test) {
      case 'null':
        return IsNull();
      case 'notNull':
        // SQLite can use an index for this, and not for TypeORM's NOT (… IS NULL).
        return raw(`${path} IS NOT NULL`);
      case 'never':
        return In([]);
      case 'in':
        return In([markerOf(term.slot)]);
      case 'contains':
        return raw(`${dialect.positionOf(markerOf(term.slot), path)} > 0`);
      case 'startsWith':
        return raw(`${dialect.positionOf(markerOf(term.slot), path)} = 1`);
      case 'sameAs':
        return raw(`${path} = ${this.pathOf(term.other)}`);
      case 'notJson':
        return raw(dialect.isNotJson(path));
      case 'jsonNumber': {
        const number = dialect.jsonNumber(path, term.field);
        const tests = term.terms.map((each) =>
          'slot' in each ? `${COMPARISONS[each.test as Comparison][1]} ${markerOf(each.slot)}` : 'IS NULL',
        );
        return raw(tests.map((test) => `${number} ${test}`).join(' AND '));
      }
      case 'among':
      case 'notAmong': {
        const alias = `${this.alias}_sub`;
        const inner = new Conditions(this.source, dialect, alias);
        const other = inner.pathOf(term.other);
        const select = inner.addTo(
          this.source.createQueryBuilder(term.table, alias).select(other),
          term.terms,
        );
        return term.test === 'among'
          ? raw(`${path} IN (${textOf(select)})`)
          : raw(`NOT EXISTS (${textOf(select.andWhere(`${other} = ${path}`))})`);
      }
      default:
        return COMPARISONS[term.test][0](markerOf(term.slot));
    }
  }
}
