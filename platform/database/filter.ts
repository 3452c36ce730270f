import type { SqlValue } from './statement.js';
import type { AnyTable } from './table.js';
import type { Range, Subquery, Tests } from './where.js';

export type Comparison = 'eq' | keyof Range<unknown>;

/** One condition, with a `slot` in the place of its value. Filters that differ only in values have equal terms. */
export type Term =
  | { test: Comparison | 'in' | 'contains' | 'startsWith'; column: string; slot: number }
  | { test: 'null' | 'notNull' | 'never' | 'notJson'; column: string }
  | { test: 'sameAs'; column: string; other: string }
  | { test: 'among' | 'notAmong'; column: string; table: string; other: string; terms: Term[] }
  | { test: 'jsonNumber'; column: string; field: string; terms: Term[] }
  | { test: 'any'; branches: Term[][] }
  | { test: 'none'; terms: Term[] };

export type Slot = SqlValue | SqlValue[];

const RANGE_BOUNDS = new Set(['gt', 'gte', 'lt', 'lte', 'not']);

/** Parts a `Where` into its terms and its values. It throws on whatever it can't express, which would match more rows. */
export class Filter {
  readonly terms: Term[];
  readonly slots: Slot[] = [];
  readsOtherTables = false;

  /** In a change, a condition that is left undefined would silently widen it, and so throws. */
  constructor(
    readonly table: AnyTable,
    where: object,
    private readonly purpose: 'read' | 'change',
  ) {
    this.terms = this.termsOf(table, where);
  }

  /** False where no row that matches can be null in this column. */
  admitsNullIn(column: string): boolean {
    const rulesOutNull = (term: Term): boolean =>
      ('slot' in term || term.test === 'notNull') && term.column === column;
    return this.table.columnNamed(column).nullable && !this.terms.some(rulesOutNull);
  }

  private termsOf(table: AnyTable, where: object | undefined): Term[] {
    const terms: Term[] = [];
    if (where === undefined) this.allowUndefined();
    for (const [name, condition] of Object.entries<unknown>({ ...where })) {
      if (!name.startsWith('$')) terms.push(...this.termsOn(table, name, condition));
      else if (condition === undefined) this.allowUndefined();
      else terms.push(...this.combined(table, name, condition as object));
    }
    return terms;
  }

  private combined(table: AnyTable, name: string, operand: object): Term[] {
    if (name === '$not') return [{ test: 'none', terms: this.termsOf(table, operand) }];
    const branches = (operand as object[]).map((each) => this.termsOf(table, each));
    if (name === '$or') return [{ test: 'any', branches }];
    if (name !== '$and') throw new Error(`A filter on ${table.name} has the unknown operator ${name}.`);
    if (branches.length === 0 && this.purpose === 'change')
      throw new Error(`A list of conditions on ${table.name} is empty.`);
    return branches.flat();
  }

  private termsOn(table: AnyTable, column: string, condition: unknown): Term[] {
    table.columnNamed(column);
    if (condition === undefined) this.allowUndefined();
    if (condition == null) return condition === null ? [{ test: 'null', column }] : [];
    if (Array.isArray(condition)) {
      if (condition.length === 0) return [{ test: 'never', column }];
      return [{ test: 'in', column, slot: this.hold(condition.map((each) => encode(table, column, each))) }];
    }
    if (typeof condition !== 'object')
      return [{ test: 'eq', column, slot: this.hold(encode(table, column, condition)) }];

    const tests = Object.entries<unknown>({ ...condition });
    if (tests.length === 0) refuse(table, column, 'no bound');
    return tests.map(([test, operand]) => this.termOf(table, column, test, operand));
  }

  private termOf(table: AnyTable, column: string, test: string, operand: unknown): Term {
    if (test === 'not' && operand === null) return { test: 'notNull', column };
    if (operand == null) refuse(table, column, `${String(operand)} where it needs a value`);
    if (RANGE_BOUNDS.has(test))
      return { test: test as Comparison, column, slot: this.hold(encode(table, column, operand)) };
    switch (test) {
      case 'contains':
      case 'startsWith':
        return { test, column, slot: this.hold((operand as string).toWellFormed()) };
      case 'sameAs':
        table.columnNamed(operand as string);
        return { test, column, other: operand as string };
      case 'among':
      case 'notAmong': {
        const { table: inner, column: other, where } = operand as Subquery;
        inner.columnNamed(other);
        this.readsOtherTables = true;
        return { test, column, table: inner.name, other, terms: this.termsOf(inner, where) };
      }
      case 'isJson':
        return { test: 'notJson', column };
      case 'jsonNumber': {
        const [field, range] = operand as NonNullable<Tests<object, unknown>['jsonNumber']>;
        const bounds = Object.entries(range ?? {}) as [Comparison, number][];
        const terms = bounds.map(([bound, value]): Term => ({ test: bound, column, slot: this.hold(value) }));
        return { test, column, field, terms: range ? terms : [{ test: 'null', column }] };
      }
      default:
        return refuse(table, column, `the unknown operator ${test}`);
    }
  }

  private hold(value: Slot): number {
    return this.slots.push(value) - 1;
  }

  private allowUndefined(): void {
    if (this.purpose === 'change') throw new Error(`A condition on ${this.table.name} is undefined.`);
  }
}

function encode(table: AnyTable, column: string, value: unknown): SqlValue {
  if (value == null) refuse(table, column, `${String(value)} where it needs a value`);
  return table.columnNamed(column).encode(value);
}

function refuse(table: AnyTable, column: string, fault: string): never {
  throw new Error(`The condition on ${table.name}.${column} has ${fault}.`);
}
