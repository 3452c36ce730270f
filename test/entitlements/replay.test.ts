import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { HOUR } from '../../platform/time/duration.js';
import { plainReplay } from './plain-replay.js';
import { entitlementOf, iso, startWithCatalog, wait } from './support.js';

let server;
beforeAll(async () => void (server = await startWithCatalog()));
afterAll(() => server.stop());

// A tick is an hour. So few instants make events, resets and grants fall on the same one often.

const int = (min, max) => fc.integer({ min, max });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const action = (weight, kind, fields) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});

const actions = fc.oneof(
  action(3, 'wait', { ticks: int(1, 5) }),
  action(5, 'use', { id: int(1, 12), value: int(0, 90), ago: int(-2, 12) }),
  action(2, 'consume', { value: int(1, 60) }),
  action(1, 'void', { index: int(0, 5) }),
  action(1, 'reset', { retainAnchor: fc.boolean(), preserveOverage: optional(fc.boolean()) }),
  action(3, 'grant', {
    amount: int(1, 100),
    priority: int(1, 3),
    delay: int(0, 3),
    life: optional(int(1, 12)),
    every: optional(int(2, 6)),
    min: fc.constantFrom(0, 0, 10),
    span: int(0, 100),
  }),
);

const stories = fc.record({
  period: int(3, 9),
  allowance: int(0, 80),
  keepsOverage: fc.boolean(),
  script: fc.array(actions, { minLength: 12, maxLength: 24 }),
});

async function play({ script, ...terms }) {
  const tokens = entitlementOf(server);
  const start = server.runtime.clock.now();
  const timeOf = (tick) => iso(start + tick * HOUR);
  const facts = { ...terms, grants: [], resets: [], events: [] };
  let [now, call] = [0, 0];

  const perform = {
    async wait({ ticks }) {
      now += ticks;
      await wait(server, ticks * HOUR);
    },
    async use({ id, value, ago }) {
      facts.events.push({ id, value, at: now - ago, call });
      await tokens.use(value, timeOf(now - ago), { id: String(id), source: tokens.customerKey });
    },
    async consume({ value }) {
      const isCovered = plainReplay(facts, now).balance >= value;
      expect((await tokens.consume(value)).allowed).toBe(isCovered);
      if (isCovered) facts.events.push({ id: Symbol('spend'), value, at: now, call });
    },
    async void({ index }) {
      const grant = facts.grants[index % facts.grants.length];
      if (!grant || grant.voided !== undefined) return;
      Object.assign(grant, { voided: now, voidCall: call });
      await tokens.void(grant.id);
    },
    async reset({ retainAnchor, preserveOverage }) {
      facts.resets.push({ at: now, call, retainAnchor, preserveOverage });
      await tokens.reset({ retainAnchor, preserveOverage });
    },
    async grant({ amount, priority, delay, life, every, min, span }) {
      const from = now + delay;
      const id = await tokens.grant(amount, {
        priority,
        effectiveAt: timeOf(from),
        expiresAt: life && timeOf(from + life),
        minRollover: min,
        maxRollover: min + span,
        recurrence: every && { interval: `PT${every}H` },
      });
      facts.grants.push({
        id,
        call,
        madeAt: now,
        amount,
        priority,
        from,
        expires: from + (life ?? Infinity),
        every,
        min,
        max: min + span,
      });
    },
  };

  await tokens.create({
    issueAfterReset: terms.allowance,
    preserveOverageAtReset: terms.keepsOverage,
    usagePeriod: { interval: `PT${terms.period}H` },
  });
  for (const step of script) {
    call++;
    await perform[step.kind](step);
    const { balance, usage, overage, grants } = await tokens.read(
      'balance usage overage grants { nodes { balance } }',
    );
    expect({
      balance: Number(balance),
      usage: Number(usage),
      overage: Number(overage),
      grants: grants.nodes.map((grant) => Number(grant.balance)).reverse(),
    }).toEqual(plainReplay(facts, now));
  }
  // Its timers would otherwise slow every later story.
  await tokens.delete();
}

test.each([1, 2, 3, 4])('balances from checkpoints and rollups equal a plain replay, with seed %i', (seed) =>
  fc.assert(fc.asyncProperty(stories, play), { seed, numRuns: 3, endOnFailure: true }),
);
