import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { Statement } from '../../platform/database/statement.js';
import { WAL_PAGES } from '../../platform/database/sqlite.js';

export interface BareDatabase {
  dialect: 'sqlite' | 'mysql' | 'postgres';
  /** Runs the statements in one durable transaction. */
  commit(statements: readonly Statement[]): Promise<void>;
  close(): Promise<void>;
}

/** The drivers with nothing on top, as durable as Tollgraph sets them. */
export function openBare(url: string): BareDatabase {
  if (url.startsWith('mysql:')) {
    const pool = mysql.createPool({ uri: url, connectionLimit: 10, charset: 'utf8mb4' });
    return {
      dialect: 'mysql',
      async commit(statements) {
        const connection = await pool.getConnection();
        await connection.beginTransaction();
        for (const { text, values = [] } of statements) await connection.query(text, [...values]);
        await connection.commit();
        connection.release();
      },
      close: () => pool.end(),
    };
  }
  if (url.startsWith('postgres')) {
    const pool = new pg.Pool({ connectionString: url, max: 10, options: '-c search_path=public,tollgraph' });
    return {
      dialect: 'postgres',
      async commit(statements) {
        const connection = await pool.connect();
        await connection.query('BEGIN');
        for (const { text, values = [] } of statements) {
          let count = 0;
          await connection.query(
            text.replaceAll('?', () => `$${++count}`),
            [...values],
          );
        }
        await connection.query('COMMIT');
        connection.release();
      },
      close: () => pool.end(),
    };
  }
  const connection = new Sqlite(url.slice('sqlite:'.length));
  connection.pragma('journal_mode = WAL');
  connection.pragma('synchronous = FULL');
  connection.pragma(`wal_autocheckpoint = ${WAL_PAGES}`);
  const prepared = new Map<string, Sqlite.Statement>();
  const transaction = connection.transaction((statements: readonly Statement[]) => {
    for (const { text, values = [] } of statements) {
      const statement = prepared.get(text) ?? connection.prepare(text);
      prepared.set(text, statement);
      statement.run(values);
    }
  });
  return {
    dialect: 'sqlite',
    commit: (statements) => Promise.resolve(transaction.immediate(statements)),
    close: () => Promise.resolve(void connection.close()),
  };
}
