import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../platform/errors.js';
import { parseCatalogFile } from '../catalog/file.js';
import { describeChanges, describeProblems, describeWarnings } from '../catalog/report.js';
import { readTextFile } from '../files.js';
import { warn } from '../output.js';
import type { Sandbox } from './sandbox.js';

const PAUSE_MS = 250;

/** The file's text, or why it can't be read. */
type Reading = { text: string } | { problem: string };

function read(path: string): Reading {
  try {
    return { text: readTextFile(path) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

async function apply(sandbox: Sandbox, path: string, reading: Reading): Promise<void> {
  try {
    if ('problem' in reading) throw new Error(reading.problem);
    const { changes, problems, warnings } = await sandbox.applyCatalog(parseCatalogFile(reading.text, path));
    if (warnings.length > 0) warn(describeWarnings(path, warnings));
    warn(
      problems.length > 0 ? describeProblems(path, problems) : `${path}:\n${describeChanges(changes, false)}`,
    );
  } catch (error) {
    warn(`${messageOf(error)}\nNothing was changed.`);
  }
}

/**
 * Applies a file, and again whenever it has changed, until the function that it gives is called. It reads rather
 * than listens, since editors replace files and containers' mounts send no notice.
 */
export async function followCatalog(sandbox: Sandbox, path: string): Promise<() => Promise<void>> {
  const isSame = (left: Reading, right: Reading): boolean => JSON.stringify(left) === JSON.stringify(right);
  let applied = read(path);
  await apply(sandbox, path, applied);

  let isStopped = false;
  async function follow(): Promise<void> {
    for (let previous = applied; !isStopped; await sleep(PAUSE_MS)) {
      const current = read(path);
      // Only two equal readings show that it is not half written.
      if (isSame(current, previous) && !isSame(current, applied))
        await apply(sandbox, path, (applied = current));
      previous = current;
    }
  }
  const following = follow();
  return () => {
    isStopped = true;
    return following;
  };
}
