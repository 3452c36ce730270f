import type { EntitySchema } from 'typeorm';
import { messageOf } from '../errors.js';
import type { Database } from './database.js';
import type { DatabaseLocation } from './location.js';
import type { Migration } from './migration.js';
import { tlsAdvice } from './mysql-options.js';
import { MysqlDatabase } from './mysql.js';
import { SqliteDatabase } from './sqlite.js';
import type { AnyTable } from './table.js';

export interface ConnectionOptions {
  entities: EntitySchema[];
  migrations: Migration[];
  checksWrites: boolean;
}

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
  const options = {
    entities: tables.map((table) => table.toEntity(location.dialect)),
    migrations: [...migrations],
    checksWrites,
  };
  try {
    return location.dialect === 'sqlite'
      ? await SqliteDatabase.open(location.path, options)
      : await MysqlDatabase.open(location.url, poolSize, options);
  } catch (error) {
    const place = location.dialect === 'sqlite' ? location.path : new URL(location.url).host;
    throw new Error(`The database at ${place} can't be opened: ${messageOf(error)}${tlsAdvice(error)}`, {
      cause: error,
    });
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
