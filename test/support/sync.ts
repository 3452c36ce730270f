import { expect } from 'vitest';
import { timers } from '../../platform/work/tables.js';

const COUNTS = 'counts { fetched created updated deleted unreadable }';

export const START = `mutation ($input: SyncStartInput!) {
  syncStart(input: $input) { run { id } isResumed userErrors { code message } }
}`;

const RUN = `query ($id: ID!) {
  syncRun(id: $id) {
    id status error trigger dryRun ${COUNTS}
    steps { kind name status note ${COUNTS} }
    changes(first: 100) { totalCount nodes { action kind objectId error fields { name before after } } }
  }
}`;

const PATIENCE = { timeout: 30_000, interval: 25 };

export function startSync(server, name, options = {}) {
  return server.mutate(START, { input: { provider: name.toUpperCase(), ...options } });
}

/** Waits until the run has ended and has had all its effects. */
export async function finishedRun(server, id) {
  const status = async () =>
    (await server.query('query ($id: ID!) { syncRun(id: $id) { status } }', { id })).syncRun.status;
  await expect.poll(status, PATIENCE).not.toBe('RUNNING');
  await server.settle();
  return (await server.query(RUN, { id })).syncRun;
}

/** Runs a sync to its end, whatever the outcome, and gives the run. */
export async function trySync(server, name, options) {
  const { run, isResumed } = await startSync(server, name, options);
  return { ...(await finishedRun(server, run.id)), isResumed };
}

/** Runs a sync that must succeed. */
export async function syncNow(server, name, options) {
  const run = await trySync(server, name, options);
  expect(run).toMatchObject({ error: null, status: 'SUCCEEDED' });
  return run;
}

/** Waits until the fetches that webhooks called for have had all their effects. */
export async function followUpsDone(server) {
  await expect
    .poll(() => server.runtime.database.read.count(timers, { kind: 'follow-up' }), PATIENCE)
    .toBe(0);
  await server.settle();
}
