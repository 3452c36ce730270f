import type { EntitySchema } from 'typeorm';
import { messageOf } from '../errors.js';
import type { Database } from './database.js';
import type { DatabaseLocation } from './location.js';
import type { Migration } from './migration.js';
import { MysqlDatabase } from './mysql.js';
import { SqliteDatabase } from './sqlite.js';
import type { AnyTable } from './table.js';

export interface DatabaseSchema {
  entities: EntitySchema[];
  migrations: Migration[];
}

export interface DatabaseOptions {
  location: DatabaseLocation;
  poolSize: number;
  tables: readonly AnyTable[];
  migrations: readonly Migration[];
}

/** Connects and migrates. */
export async function openDatabase({
  location,
  poolSize,
  tables,
  migrations,
}: DatabaseOptions): Promise<Database> {
  const schema = {
    entities: tables.map((table) => table.toEntity(location.dialect)),
    migrations: [...migrations],
  };
  const opening =
    location.dialect === 'sqlite'
      ? SqliteDatabase.open(location.path, schema)
      : MysqlDatabase.open(location.url, poolSize, schema);
  const database = await opening.catch((error: unknown) => {
    throw new Error(`The database in DATABASE_URL can't be opened: ${messageOf(error)}`);
  });
  try {
    await database.migrate();
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
