import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../platform/money/decimal.js';
import { HOUR } from '../../platform/time/duration.js';
import { pastIdlePeriods } from '../../subgraphs/billing/entitlements/default-plan/idle.js';
import { outside } from '../../subgraphs/billing/entitlements/default-plan/sources.js';
import { NO_BALANCES } from '../../subgraphs/billing/entitlements/engine/burn-down.js';
import { uncoveredIn } from '../../subgraphs/billing/entitlements/engine/coverage.js';
import { Replay } from '../../subgraphs/billing/entitlements/engine/replay.js';
import { isLive } from '../../subgraphs/billing/entitlements/engine/timeline.js';
import { valueAt } from '../../subgraphs/billing/entitlements/engine/value.js';

const int = (min, max) => fc.integer({ min, max });
const FREE = { allowance: 100, period: 12 };

function source(kind, { allowance, period, anchor = 0, ...fields }, from, to) {
  const usagePeriod = { interval: `PT${period}H`, anchor: anchor * HOUR };
  const terms = {
    type: 'METERED',
    allowance: String(allowance),
    priority: 1,
    preserveOverage: false,
    usagePeriod,
  };
  const times = { from: from * HOUR, to: to && to * HOUR, since: from * HOUR };
  return { id: `${kind}@${from}`, ownerId: kind, kind, provider: 'NATIVE', terms, ...times, ...fields };
}

/** Stays on paid plans with gaps between them. One with no allowance lacks the feature. */
const stories = fc
  .record({
    stays: fc.array(
      fc.record({
        gap: int(0, 9),
        length: int(1, 9),
        terms: fc.record({
          allowance: fc.constantFrom(null, 50, 300),
          period: fc.constantFrom(6, 12, 40),
          anchor: int(0, 1),
          startsAfresh: fc.boolean(),
        }),
      }),
      { maxLength: 5 },
    ),
    events: fc.array(fc.record({ at: int(0, 60), value: int(1, 90) }), { maxLength: 25, size: 'max' }),
    now: int(0, 60),
  })
  .map(({ stays, events, now }) => {
    let end = 0;
    const held = stays.map(({ gap, length, terms }) =>
      source('SUBSCRIPTION', terms, end + gap, (end += gap + length)),
    );
    const paid = held.filter(({ terms }) => terms.allowance !== 'null');
    const free = outside([source('DEFAULT_PLAN', FREE, 0, null)], held);
    return {
      held,
      paid,
      free,
      events: events.map(({ at, value }) => ({ at: at * HOUR, value })),
      now: now * HOUR,
    };
  });

const total = (events) => events.reduce((sum, { value }) => sum + value, 0);

function replayed(sources, { events, now }, start = NO_BALANCES) {
  const timeline = { sources, grants: [], resets: [] };
  const replay = new Replay(timeline, JSON.parse(JSON.stringify(start)), 'SUM', now);
  const { segments, last } = replay.run(
    replay.spans.map((span) => new Decimal(span ? total(events.filter(({ at }) => isLive(span, at))) : 0)),
  );
  const { balance, usage, overage, currentUsagePeriod } = valueAt(timeline, last.closing, now);
  return { segments, timeline, value: { balance, usage, overage, currentUsagePeriod } };
}

const check = (law) => fc.assert(fc.property(stories, law), { seed: 20260301, numRuns: 300 });

test('a paid plan has the balance and the billable overage that it would have with no default plan', () =>
  check((story) => {
    const { held, paid, free, now } = story;
    const [beside, alone] = [replayed([...paid, ...free], story), replayed(paid, story)];
    const spans = paid.filter(({ to }) => to <= now);

    expect(uncoveredIn(beside.segments, spans).map(String)).toEqual(
      uncoveredIn(alone.segments, spans).map(String),
    );
    if (held.some((stay) => isLive(stay, now))) expect(beside.value).toEqual(alone.value);
  }));

test('the default plan has its allowance less what was used under it in the calendar period', () =>
  check((story) => {
    const { paid, free, events, now } = story;
    const isFree = (at) => free.some((piece) => isLive(piece, at));
    fc.pre(isFree(now));
    const from = now - (now % (FREE.period * HOUR));
    const used = total(events.filter(({ at }) => from <= at && at <= now && isFree(at)));

    expect(replayed([...paid, ...free], story).value).toEqual({
      balance: String(Math.max(0, FREE.allowance - used)),
      usage: String(used),
      overage: String(Math.max(0, used - FREE.allowance)),
      currentUsagePeriod: { from, to: from + FREE.period * HOUR },
    });
  }));

test('a replay gives the same from any checkpoint, and from one that skips idle periods', () =>
  check((story) => {
    const sources = [...story.paid, ...story.free];
    const { segments, timeline, value } = replayed(sources, story);

    for (const start of [
      ...segments.map(({ opening }) => opening),
      pastIdlePeriods(timeline, NO_BALANCES, story.now),
    ])
      expect(replayed(sources, story, start).value).toEqual(value);
  }));
