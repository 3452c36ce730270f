import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';

/** Copies a SQLite database as of one instant, while others go on writing. The file appears only once it is whole. */
export function backUpSqlite(source: string, destination: string): void {
  if (!existsSync(source)) throw new Error(`There is no database at ${source}.`);
  if (existsSync(destination)) throw new Error(`${destination} exists already. Choose another name.`);
  const partial = `${destination}.${process.pid}.partial`;
  // Made first, so that customers' data is never readable by other users.
  const file = openSync(partial, 'wx', 0o600);
  try {
    withConnection(source, (connection) => connection.prepare('VACUUM INTO ?').run(partial));
    const verdict = withConnection(partial, (connection) =>
      connection.pragma('integrity_check', { simple: true }),
    );
    if (verdict !== 'ok') throw new Error(`The copy is damaged: ${String(verdict)}`);
    fsyncSync(file);
    renameSync(partial, destination);
  } finally {
    closeSync(file);
    rmSync(partial, { force: true });
  }
}

function withConnection<Result>(path: string, use: (connection: Sqlite.Database) => Result): Result {
  const connection = new Sqlite(path, { readonly: true });
  try {
    return use(connection);
  } finally {
    connection.close();
  }
}
