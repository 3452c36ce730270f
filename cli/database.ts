import { existsSync } from 'node:fs';
import { coreSettings } from '../platform/config/core.js';
import { type Environment, Settings, SettingsError } from '../platform/config/settings.js';
import { backUpSqlite } from '../platform/database/backup.js';
import { type CopiedTable, copyDatabase } from '../platform/database/copy.js';
import { parseDatabaseUrl } from '../platform/database/location.js';
import { openDatabase } from '../platform/database/open.js';
import { auditCommand } from '../platform/subgraph/audit/commands.js';
import { databaseOptions, openRuntime } from './app.js';

export function backUp(environment: Environment, file: string): void {
  const { database } = new Settings(environment).read(coreSettings);
  if (database.dialect !== 'sqlite')
    throw new Error('DATABASE_URL is a MySQL database. Back it up with `mysqldump --single-transaction`.');
  backUpSqlite(database.path, file);
}

export async function copyTo(
  environment: Environment,
  targetUrl: string,
  onCopied: (copied: CopiedTable) => void,
): Promise<CopiedTable[]> {
  const options = databaseOptions(new Settings(environment));
  const location = parseDatabaseUrl(targetUrl);
  if (!location)
    throw new SettingsError(['The target must be mysql://user:password@host/database or sqlite:<path>.']);
  if (options.location.dialect === 'sqlite' && !existsSync(options.location.path))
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
