import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant } from '../../platform/time/instant.js';
import { HEAVIEST, heaviestCall, LARGEST_ANSWERS } from '../data/heaviest.js';
import { seedLimits, START } from '../data/limits.js';
import type { Bench } from '../harness/bench.js';
import { formatNumber, type Row } from '../harness/figures.js';
import type { Call } from '../harness/load.js';

const TARGET_MS = 100;
const LOOK_EVERY_MS = 5;

/** How long the heaviest requests keep everyone else waiting, on a heap of 512 MB. */
export async function pauses(bench: Bench): Promise<Row[]> {
  const { url } = await bench.startTollgraph(await bench.emptyDatabase('limits'), {
    NODE_OPTIONS: '--max-old-space-size=512',
    TOLLGRAPH_TEST_CLOCK: formatInstant(START),
  });
  const seeded = await seedLimits(url);
  const measured = [];
  for (const [name, heaviest] of Object.entries({ ...HEAVIEST, ...LARGEST_ANSWERS }))
    measured.push({ name, ...(await measure(url, heaviestCall(heaviest, seeded))) });
  return measured
    .sort((left, right) => right.pause - left.pause)
    .map(({ name, pause, seconds, isAnswered }) => ({
      work: `Longest pause: ${name}`,
      ours: `${formatNumber(pause)} ms`,
      beside: `${isAnswered ? 'answered' : 'refused'} in ${formatNumber(seconds)} s`,
      ratio: pause / TARGET_MS,
      target: { atMost: 1 },
    }));
}

/** The pause is the longest that `/healthz` takes while the call is under way. */
async function measure(
  url: string,
  call: Call,
): Promise<{ pause: number; seconds: number; isAnswered: boolean }> {
  const startedAt = performance.now();
  let [pause, isUnderWay] = [0, true];
  const watch = async (): Promise<void> => {
    while (isUnderWay) {
      const askedAt = performance.now();
      await (await fetch(`${url}/healthz`)).text();
      pause = Math.max(pause, performance.now() - askedAt);
      await sleep(LOOK_EVERY_MS);
    }
  };
  const watching = watch();
  // The server's work is over with its first byte, and reading a large answer would hold up this process.
  const response = await fetch(url + call.path, { method: 'POST', ...call }).finally(
    () => (isUnderWay = false),
  );
  const seconds = (performance.now() - startedAt) / 1000;
  await watching;
  const body = await response.text();
  if (!call.isRight(response.status, body))
    throw new Error(`${url} answered wrongly: ${body.slice(0, 1000)}`);
  return { pause, seconds, isAnswered: body.startsWith('{"data":{') };
}
