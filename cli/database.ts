import { existsSync } from 'node:fs';
import { coreSettings } from '../platform/config/core.js';
import { type Environment, Settings, SettingsError } from '../platform/config/settings.js';
import { backUpSqlite } from '../platform/database/backup.js';
import { type CopiedTable, copyDatabase } from '../platform/database/copy.js';
import { DATABASE_URL_FORMS, parseDatabaseUrl } from '../platform/database/location.js';
import { openDatabase } from '../platform/database/open.js';
import { auditCommand } from '../platform/subgraph/audit/commands.js';
import { databaseOptions, openRuntime } from './app.js';

const SERVER_BACKUPS = {
  mysql: 'DATABASE_URL is a MySQL database. Back it up with `mysqldump --single-transaction`.',
  postgres: 'DATABASE_URL is a PostgreSQL database. Back it up with `pg_dump`.',
};

export function backUp(environment: Environment, file: string): void {
  const { database } = new Settings(environment).read(coreSettings);
  if (database.kind !== 'sqlite') throw new Error(SERVER_BACKUPS[database.kind]);
  backUpSqlite(database.path, file);
}

export async function copyTo(
  environment: Environment,
  targetUrl: string,
  onCopied: (copied: CopiedTable) => void,
): Promise<CopiedTable[]> {
  const options = databaseOptions(new Settings(environment));
  const location = parseDatabaseUrl(targetUrl);
  if (!location) throw new SettingsError([`The target must be ${DATABASE_URL_FORMS}.`]);
  if (options.location.kind === 'sqlite' && !existsSync(options.location.path))
    throw new Error(`There is no database at ${options.location.path}.`);

  const source = await openDatabase(options);
  const copying = openDatabase({ ...options, location }).then((target) =>
    copyDatabase(source, target, options.tables, onCopied).finally(() => target.close()),
  );
  const copied = await copying.finally(() => source.close());

  // Recorded last and in the target, since an entry made earlier would be a difference between the two.
  const moved = await openRuntime({ ...environment, DATABASE_URL: targetUrl });
  return auditCommand(moved, 'db copy', () => Promise.resolve(copied)).finally(() => moved.stop());
}
