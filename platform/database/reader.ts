import type { Dialect } from './location.js';
import { Sql, sql } from './sql.js';
import type { AnyTable, StoredRow, Table } from './table.js';
import { type OrderBy, orderSql, type Where, whereSql } from './where.js';

export interface StatementResult {
  rows: StoredRow[];
  affected: number;
}

export type RunStatement = (statement: Sql) => Promise<StatementResult>;

export interface FindOptions<Row> {
  orderBy?: OrderBy<Row>;
  limit?: number;
}

export function selectSql<Row extends object>(
  table: Table<Row>,
  where: Where<Row>,
  options: FindOptions<Row> = {},
): Sql {
  const limit = new Sql(options.limit === undefined ? '' : ` LIMIT ${Math.trunc(options.limit)}`);
  return sql`SELECT * FROM ${table} WHERE ${whereSql(table, where)}${orderSql(table, options.orderBy)}${limit}`;
}

/** Reads committed rows. A `Transaction` is one too, and also sees its own writes. */
export class Reader {
  constructor(
    readonly dialect: Dialect,
    protected readonly runStatement: RunStatement,
  ) {}

  /** Runs any SELECT. Its rows come back as stored; `table.decode` maps them. */
  async query<Row = StoredRow>(statement: Sql): Promise<Row[]> {
    return (await this.run(statement)).rows as Row[];
  }

  async find<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    options?: FindOptions<NoInfer<Row>>,
  ): Promise<Row[]> {
    const { rows } = await this.run(selectSql(table, where, options), where.$and ? undefined : table);
    return rows.map((row) => table.decode(row));
  }

  async findOne<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    orderBy?: OrderBy<NoInfer<Row>>,
  ): Promise<Row | null> {
    return (await this.find(table, where, { orderBy, limit: 1 }))[0] ?? null;
  }

  async count<Row extends object>(table: Table<Row>, where: Where<NoInfer<Row>>): Promise<number> {
    const [row] = await this.query(
      sql`SELECT COUNT(*) AS total FROM ${table} WHERE ${whereSql(table, where)}`,
    );
    return Number(row?.total);
  }

  /** `onlyTable` says that the statement touches no other table. */
  protected run(statement: Sql, _onlyTable?: AnyTable): Promise<StatementResult> {
    return this.runStatement(statement);
  }
}
