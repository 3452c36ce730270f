import { messageOf } from '../errors.js';
import type { ConnectionOptions, Database } from './database.js';
import type { DatabaseLocation } from './location.js';
import type { Migration } from './migration.js';
import { mysqlTlsAdvice } from './mysql-options.js';
import { postgresTlsAdvice } from './postgres-options.js';
import type { AnyTable } from './table.js';

export interface DatabaseOptions {
  location: DatabaseLocation;
  poolSize: number;
  tables: readonly AnyTable[];
  migrations: readonly Migration[];
  checksWrites?: boolean;
}

/** Connects, and changes nothing. */
export async function connectDatabase({
  location,
  poolSize,
  tables,
  migrations,
  checksWrites = false,
}: DatabaseOptions): Promise<Database> {
  try {
    return await connect(location, { poolSize, tables, migrations: [...migrations], checksWrites });
  } catch (error) {
    const place = location.kind === 'sqlite' ? location.path : new URL(location.url).host;
    const advice = location.kind === 'postgres' ? postgresTlsAdvice(error) : mysqlTlsAdvice(error);
    throw new Error(`The database at ${place} can't be opened: ${messageOf(error)}${advice}`, {
      cause: error,
    });
  }
}

async function connect(location: DatabaseLocation, options: ConnectionOptions): Promise<Database> {
  switch (location.kind) {
    case 'sqlite':
      return (await import('./sqlite.js')).SqliteDatabase.open(location.path, options);
    case 'mysql':
      return (await import('./mysql.js')).MysqlDatabase.open(location.url, options);
    case 'postgres':
      return (await import('./postgres.js')).PostgresDatabase.open(location.url, options);
  }
}

/** Connects and migrates. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const database = await connectDatabase(options);
  try {
    await database.migrate();
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
