import { applyPoolCatalog, Group } from '../data/credits.js';
import { type Scenario, untilQuiet } from '../harness/bench.js';
import { type Figure, format, type Row } from '../harness/figures.js';
import { applyLoad } from '../harness/load.js';

/** Few enough that usage keeps arriving for each, so that their checks have to read the rollups. */
const BUSY_CUSTOMERS = 50;

export const credits: Scenario = async (bench) => {
  const { customers, seconds } = bench.options;
  const server = await bench.startTollgraph(await bench.emptyDatabase('credits'));
  const { url } = server;
  await applyPoolCatalog(url);
  await untilQuiet(server);

  let seeded = 0;
  async function group(size: number, isPooled: boolean, events = 100, reservations = 0): Promise<Group> {
    const made = new Group(seeded, size, isPooled);
    seeded += size;
    await made.seed(url, { events, reservations });
    return made;
  }
  const [plain, pooled] = [await group(customers / 10, false), await group(customers / 10, true)];
  const busyPlain = await group(BUSY_CUSTOMERS, false);
  const young = await group(BUSY_CUSTOMERS, true, 100, 20);
  const old = await group(BUSY_CUSTOMERS, true, 1000, 200);
  await untilQuiet(server);

  const checking = (of: Group, eventsInBatch: number) => async (): Promise<number> => {
    const usage = { url, connections: 1, rate: 5, next: () => of.usage(eventsInBatch) };
    const [rate] = await Promise.all([
      bench.rate({ url, connections: 32, next: () => of.check() }),
      applyLoad(usage, { duration: seconds }),
    ]);
    return rate;
  };
  const spending = (of: Group) => (): Promise<number> =>
    bench.rate({ url, connections: 32, next: () => of.spend() });
  const reserving = (of: Group) => {
    const next = of.reservations();
    return async (): Promise<number> => (await bench.rate({ url, connections: 32, next })) / 2;
  };

  // A customer gets usage as often as in the `checks` scenario, which has ten times as many.
  const checks = await bench.interleave({ plain: checking(plain, 10), pooled: checking(pooled, 10) });
  const busy = await bench.interleave({
    plain: checking(busyPlain, 20),
    young: checking(young, 20),
    old: checking(old, 20),
  });
  const writes = await bench.interleave({
    spend: spending(plain),
    reserve: reserving(plain),
    pooledSpend: spending(pooled),
    pooledReserve: reserving(pooled),
    young: reserving(young),
    old: reserving(old),
  });

  const [check, reservation] = ['A check through a pool of ten features', 'A reservation and its settlement'];
  return [
    share(check, checks.pooled, 'A plain metered check', checks.plain, 0.7),
    share(`${check}, for busy customers`, busy.young, 'A plain metered check', busy.plain, 0.7),
    growth(`${check}, for busy customers`, busy.old, busy.young),
    share(reservation, writes.reserve, 'A spend', writes.spend, 0.4),
    share(`${reservation}, through the pool`, writes.pooledReserve, 'A spend', writes.pooledSpend, 0.4),
    growth(`${reservation}, through the pool`, writes.old, writes.young),
  ];
};

function share(work: string, ours: Figure, other: string, theirs: Figure, atLeast: number): Row {
  return {
    work,
    ours: format(ours, '/s'),
    beside: `${other} ${format(theirs, '/s')}`,
    ratio: ours.median / theirs.median,
    target: { atLeast },
  };
}

function growth(work: string, long: Figure, usual: Figure): Row {
  return {
    work: `${work}, with ten times the history`,
    ours: format(long, '/s'),
    beside: `The usual history ${format(usual, '/s')}`,
    ratio: usual.median / long.median,
    target: { atMost: 1.3 },
  };
}
