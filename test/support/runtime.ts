import { onTestFinished } from 'vitest';
import { openRuntime } from '../../cli/app.js';
import { borrowDatabase } from './databases.js';

/** A runtime on an empty database, with no server and no workers. It stops with the test. */
export async function bareRuntime(env = {}) {
  const { url, giveBack } = await borrowDatabase();
  onTestFinished(giveBack);
  const runtime = await openRuntime({
    DATABASE_URL: url,
    TOLLGRAPH_LOG_LEVEL: 'silent',
    TOLLGRAPH_CHECK_WRITES: 'true',
    ...env,
  });
  onTestFinished(() => runtime.stop());
  return runtime;
}
