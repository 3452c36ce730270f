import { Filter } from './filter.js';
import {
  type RunStatement,
  selectTogether,
  type Statement,
  type StatementResult,
  type StoredRow,
} from './statement.js';
import type { Statements, Summing } from './statements.js';
import type { AnyTable, ColumnName, Table } from './table.js';
import type { OrderBy, Where } from './where.js';

export interface FindOptions<Row> {
  orderBy?: OrderBy<Row>;
  limit?: number;
}

export interface Summary {
  /** The value of the column that the rows were grouped by. */
  value: string;
  total: number;
  least: number | null;
}

/** Reads committed rows. A `Transaction` is one too, and also sees its own writes. */
export class Reader {
  constructor(
    readonly statements: Statements,
    protected readonly runStatement: RunStatement,
  ) {}

  /** Runs any SELECT. Its rows come back as stored; `table.decode` maps them. */
  async query(statement: Statement): Promise<StoredRow[]> {
    return (await this.run(statement)).rows;
  }

  async find<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    options?: FindOptions<NoInfer<Row>>,
  ): Promise<Row[]> {
    const filter = new Filter(table, where, 'read');
    const { rows } = await this.runFor(filter, this.statements.select(filter, options));
    return rows.map((row) => table.decode(row));
  }

  async findOne<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    orderBy?: OrderBy<NoInfer<Row>>,
  ): Promise<Row | null> {
    return (await this.find(table, where, { orderBy, limit: 1 }))[0] ?? null;
  }

  /** Like `find`, for some of the columns. */
  async pick<Row extends object, Name extends ColumnName<Row>>(
    table: Table<Row>,
    columns: readonly Name[],
    where: Where<NoInfer<Row>>,
    options?: FindOptions<NoInfer<Row>>,
  ): Promise<Pick<Row, Name>[]> {
    const filter = new Filter(table, where, 'read');
    const { rows } = await this.runFor(filter, this.statements.select(filter, { ...options, columns }));
    return rows.map((row) => table.decodeSome(row, columns));
  }

  /** The rows for each of up to 500 filters, from one statement. With `columns`, only those. */
  async findEach<Row extends object, Name extends ColumnName<Row> = ColumnName<Row>>(
    table: Table<Row>,
    filters: readonly Where<NoInfer<Row>>[],
    columns?: readonly Name[],
  ): Promise<Pick<Row, Name>[][]> {
    const selects = filters.map((where) =>
      this.statements.select(new Filter(table, where, 'read'), { columns }),
    );
    const found = await selectTogether(selects, (statement) => this.query(statement));
    return found.map((rows) =>
      rows.map((row) => (columns ? table.decodeSome(row, columns) : table.decode(row))),
    );
  }

  async count<Row extends object>(table: Table<Row>, where: Where<NoInfer<Row>>): Promise<number> {
    return (await this.summarize(table, where, {}))[0]?.total ?? 0;
  }

  /** One summary, or with `by` one for each of that column's values, in their order. */
  async summarize<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    summing: Summing<ColumnName<NoInfer<Row>>>,
  ): Promise<Summary[]> {
    const filter = new Filter(table, where, 'read');
    const { rows } = await this.runFor(filter, this.statements.summary(filter, summing));
    return rows.map(({ value, total, least }) => ({
      value: String(value),
      total: Number(total),
      least: least == null ? null : Number(least),
    }));
  }

  protected runFor({ table, readsOtherTables }: Filter, statement: Statement): Promise<StatementResult> {
    return this.run(statement, readsOtherTables ? undefined : table);
  }

  /** `onlyTable` says that the statement touches no other table. */
  protected run(statement: Statement, _onlyTable?: AnyTable): Promise<StatementResult> {
    return this.runStatement(statement);
  }
}
