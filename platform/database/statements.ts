import { LRUCache } from 'lru-cache';
import type { DataSource, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { chunksOf } from '../collections.js';
import { Conditions } from './conditions.js';
import type { Dialect } from './dialect.js';
import type { Filter } from './filter.js';
import type { SqlValue, Statement, StoredRow } from './statement.js';
import type { AnyTable } from './table.js';
import { markerOf, Template } from './template.js';

export interface Selection {
  /** All of them, unless given. */
  columns?: readonly string[];
  orderBy?: object;
  limit?: number;
  /** Keeps other writers off the rows until the commit. */
  locks?: boolean;
}

/** Counts the rows, as `total`, and gives the smallest value of the column `least`: in all, or for each value of `by`. */
export interface Summing<Name extends string = string> {
  by?: Name;
  least?: Name;
}

/** What an insert does where the primary key is taken. `keep` leaves the row as it is, and locks it. */
export type OnConflict = 'fail' | 'replace' | 'keep';

const TEMPLATES = 5000;
const ROWS_PER_STATEMENT = 250;
/** Keeps a statement well under MySQL's packet size. */
const CHARACTERS_PER_STATEMENT = 2_000_000;

/** Has TypeORM's query builder make each statement from the entities, and keeps the SQL by its shape. */
export class Statements {
  private readonly templates = new LRUCache<string, Template>({ max: TEMPLATES });

  constructor(
    private readonly source: DataSource,
    readonly dialect: Dialect,
  ) {}

  select(filter: Filter, { columns, orderBy, limit, locks }: Selection = {}): Statement {
    const { table } = filter;
    return this.build(filter, ['select', columns, orderBy, limit, locks], (conditions) => {
      const select = this.from(filter, conditions).select(
        columns?.map((name) => conditions.pathOf(name)).join(', ') ?? '*',
      );
      const order = Object.entries<unknown>({ ...orderBy });
      if (order.length === 0 && limit === undefined && !this.dialect.hasNaturalOrder)
        order.push(...table.keys.primary.map((name): [string, string] => [name, 'ASC']));
      for (const [name, direction] of order) {
        // No index gives the order with its nulls moved.
        const movesNulls = filter.admitsNullIn(name) && !this.dialect.hasNaturalOrder;
        if (direction !== 'ASC' && direction !== 'DESC')
          throw new Error(`The order of ${table.name}.${name} must be ASC or DESC.`);
        const nulls = direction === 'ASC' ? 'NULLS FIRST' : 'NULLS LAST';
        select.addOrderBy(`${table.name}.${name}`, direction, movesNulls ? nulls : undefined);
      }
      if (limit !== undefined) select.limit(Math.trunc(limit));
      if (locks && this.dialect.hasRowLocks) select.setLock('pessimistic_write');
      return new Template(select, this.dialect);
    }).with(filter.slots);
  }

  summary(filter: Filter, { by, least }: Summing = {}): Statement {
    return this.build(filter, ['summary', by, least], (conditions) => {
      const select = this.from(filter, conditions).select('COUNT(*)', 'total');
      if (least) select.addSelect(`MIN(${conditions.pathOf(least)})`, 'least');
      if (by)
        select
          .addSelect(conditions.pathOf(by), 'value')
          .groupBy(conditions.pathOf(by))
          .orderBy(`${filter.table.name}.${by}`);
      return new Template(select, this.dialect);
    }).with(filter.slots);
  }

  update(filter: Filter, changes: StoredRow): Statement {
    const names = Object.keys(changes);
    return this.build(filter, ['update', names], (conditions) => {
      const markers = names.map(
        (name, index) => [name, () => markerOf(filter.slots.length + index)] as const,
      );
      const update = this.source
        .createQueryBuilder()
        .update(filter.table.name)
        .set(Object.fromEntries(markers));
      return new Template(conditions.addTo(update, filter.terms), this.dialect);
    }).with([...filter.slots, ...Object.values(changes)]);
  }

  delete(filter: Filter): Statement {
    return this.build(filter, ['delete'], (conditions) => {
      const deletion = this.source.createQueryBuilder().delete().from(filter.table.name);
      return new Template(conditions.addTo(deletion, filter.terms), this.dialect);
    }).with(filter.slots);
  }

  /** The statements that insert these encoded rows. */
  *inserts(
    table: AnyTable,
    rows: SqlValue[][],
    onConflict: OnConflict,
    size = ROWS_PER_STATEMENT,
  ): Generator<Statement> {
    for (const chunk of chunksOf(rows, size)) {
      const values = ([] as SqlValue[]).concat(...chunk);
      if (chunk.length > 1 && charactersIn(values) > CHARACTERS_PER_STATEMENT) {
        yield* this.inserts(table, chunk, onConflict, Math.ceil(chunk.length / 2));
        continue;
      }
      const { text } = this.cached(`${table.name} ${onConflict}`, () =>
        this.insertOfOne(table, onConflict),
      ).with([]);
      // The row's placeholders are the only ones, and repeating them is much quicker than building for each size.
      yield { text: text.replace(/\([?, ]+\)/, (row) => row + `, ${row}`.repeat(chunk.length - 1)), values };
    }
  }

  private insertOfOne({ name: table, columns, keys }: AnyTable, onConflict: OnConflict): Template {
    const names = Object.keys(columns);
    const row = Object.fromEntries(names.map((name) => [name, () => '?']));
    const insert = this.source.createQueryBuilder().insert().into(table).values(row).updateEntity(false);
    const replaced = onConflict === 'replace' ? names.filter((name) => !keys.primary.includes(name)) : [];
    // With nothing to overwrite, TypeORM would ignore the conflict, and so take no lock.
    if (onConflict !== 'fail')
      insert.orUpdate(replaced.length > 0 ? replaced : [...keys.primary], [...keys.primary]);
    return new Template(insert, this.dialect);
  }

  private from({ table, terms }: Filter, conditions: Conditions): SelectQueryBuilder<ObjectLiteral> {
    return conditions.addTo(this.source.createQueryBuilder(table.name, table.name), terms);
  }

  private build(
    { table, terms }: Filter,
    shape: unknown[],
    create: (conditions: Conditions) => Template,
  ): Template {
    return this.cached(JSON.stringify([table.name, shape, terms]), () =>
      create(new Conditions(this.source, this.dialect, table.name)),
    );
  }

  private cached(shape: string, create: () => Template): Template {
    let template = this.templates.get(shape);
    if (!template) this.templates.set(shape, (template = create()));
    return template;
  }
}

function charactersIn(values: SqlValue[]): number {
  return values.reduce<number>((total, value) => total + (typeof value === 'string' ? value.length : 0), 0);
}
