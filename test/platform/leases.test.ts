import { expect, onTestFinished, test, vi } from 'vitest';
import { timers } from '../../platform/work/tables.js';
import { TimerRunner } from '../../platform/work/timer-runner.js';
import { setTimer } from '../../platform/work/timers.js';
import { bareRuntime } from '../support/runtime.js';

const LEASE_MS = 400;

/** Real time stands still until the test moves it. A run for the subject `long` lasts until the test ends it. */
async function startRunners() {
  const runtime = await bareRuntime();
  vi.useFakeTimers({ toFake: ['Date'] });
  const start = Date.now();
  const [runs, endings, runners] = [[], [], []];
  const timer = (name) => ({
    kind: 'probe',
    onRealTime: true,
    leaseMs: LEASE_MS,
    concurrency: name === 'first' ? 1 : 2,
    async run(_runtime, subject) {
      runs.push(`${name} ${subject}`);
      if (subject === 'long') await new Promise((resolve, reject) => endings.push({ resolve, reject }));
    },
  });
  onTestFinished(async () => {
    const stopped = Promise.all(runners.map((runner) => runner.stop()));
    for (const { resolve } of endings) resolve();
    await stopped;
    vi.useRealTimers();
  });
  return {
    runtime,
    runs,
    endings,
    runners,
    start,
    addRunner: (name) => runners.push(new TimerRunner(runtime, [timer(name)])),
    schedule: (subject) => runtime.database.write((tx) => setTimer(runtime, tx, timer(''), subject, start)),
    stored: () => runtime.database.read.findOne(timers, { subject: 'long' }),
  };
}

/** The poll's own clock is kept apart from the frozen one. */
async function until(isDone) {
  while (!(await isDone())) await new Promise((resolve) => setTimeout(resolve, 5));
}

test('a timer that runs for longer than its lease is not taken by a second runner', async () => {
  const { runs, endings, start, addRunner, schedule, stored } = await startRunners();
  await schedule('long');
  addRunner('first');
  await until(() => runs.length === 1);

  vi.setSystemTime(start + LEASE_MS - 1);
  await until(async () => (await stored()).heldUntil > start + LEASE_MS);
  vi.setSystemTime(start + LEASE_MS + 1);
  addRunner('second');
  await schedule('short');
  await until(() => runs.includes('second short'));

  expect(runs).toEqual(['first long', 'second short']);
  endings[0].resolve();
  await until(async () => (await stored()) === null);
});

test('a timer that a dead process held is run once its lease is over', async () => {
  const { runtime, runs, start, addRunner, schedule } = await startRunners();
  await schedule('long');
  await runtime.database.write((tx) =>
    tx.update(timers, { subject: 'long' }, { heldUntil: start + LEASE_MS }),
  );
  await schedule('short');
  addRunner('second');
  await until(() => runs.length > 0);
  expect(runs).toEqual(['second short']);

  vi.setSystemTime(start + LEASE_MS);
  await until(() => runs.includes('second long'));
});

test('a runner that has lost its lease leaves the timer to the one that took it', async () => {
  const { runtime, runs, endings, runners, addRunner, schedule, stored } = await startRunners();
  await schedule('long');
  addRunner('first');
  await until(() => runs.length === 1);
  addRunner('second');
  // As if the first had stalled. It may renew before the second looks, so this repeats.
  await until(async () => {
    const { token } = await stored();
    if (runs.length === 1)
      await runtime.database.write((tx) => tx.update(timers, { subject: 'long', token }, { heldUntil: 0 }));
    runtime.wakeups.notify('timers');
    return runs.length === 2;
  });

  const stopped = runners[0].stop();
  endings[0].reject(new Error('too late'));
  await stopped;

  expect(await stored()).toMatchObject({ failures: 0, error: null });
});
