import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { between, runs, TIMEOUT } from '../laws/generators.js';
import { NOW } from '../support/server.js';
import { PlainCredits } from './plain-credits.js';
import { entitlementOf, iso, startWithCatalog, wait, withCredits } from './support.js';

let server;
beforeAll(async () => void (server = await startWithCatalog(withCredits())));
afterAll(() => server.stop());

/** In hundredths of a credit. */
const costs = [{ from: NOW, calls: 500, tokens: 1 }];
const MOST_UNITS = { calls: 8, tokens: 3000 };

const step = (kind, weight, fields) => ({
  weight,
  arbitrary: fc.record({
    kind: fc.constant(kind),
    pause: fc.constantFrom(1, 1, 1, MINUTE, 10 * MINUTE, HOUR, 9 * HOUR),
    ...fields,
  }),
});
const usage = { feature: fc.constantFrom('calls', 'tokens'), percent: between(1, 100) };
const steps = fc.oneof(
  step('event', 3, { ...usage, age: fc.constantFrom(0, 0, MINUTE, 5 * HOUR, DAY, -HOUR) }),
  step('spend', 3, usage),
  step('hold', 5, { ...usage, minutes: fc.constantFrom(1, 15, 120, 1440) }),
  step('settle', 4, { which: between(0, 9), percent: fc.constantFrom(0, 30, 100, 100, 150) }),
  step('pack', 2, { amount: between(1, 80), minutes: fc.constantFrom(5, 60, 600, Infinity) }),
  step('reset', 1, {}),
  step('costs', 1, { calls: between(1, 900), tokens: between(1, 3) }),
);

const ANSWERS = `query ($key: String!) { customer(key: $key) {
  credits: entitlement(featureKey: "credits") { balance reserved usage overage }
  calls: entitlement(featureKey: "calls") { hasAccess balance usage }
  tokens: entitlement(featureKey: "tokens") { hasAccess balance usage }
} }`;

async function play(allowance, story) {
  const credits = entitlementOf(server, 'credits');
  const api = (feature) => entitlementOf(server, feature, credits.customerKey);
  const start = await wait(server, 1);
  await credits.create({ issueAfterReset: allowance, usagePeriod: { interval: 'P1D' } });
  const model = new PlainCredits(start, DAY, allowance * 100, costs);
  const open = [];
  const unitsOf = ({ feature, percent }) => Math.ceil((MOST_UNITS[feature] * percent) / 100);

  const actions = {
    async event({ feature, age, ...rest }, now) {
      const [at, units] = [
        Math.max(start, now - age),
        feature === 'calls' ? 1 : unitsOf({ feature, ...rest }),
      ];
      model.use(feature, units, at);
      await api(feature).use(units, at);
    },
    async spend(step, now) {
      const { allowed } = await api(step.feature).consume(unitsOf(step));
      expect(allowed).toBe(model.consume(step.feature, unitsOf(step), now));
    },
    async hold(step, now) {
      const hold = model.reserve(step.feature, unitsOf(step), now, step.minutes * MINUTE);
      const answer = await api(step.feature).reserve(unitsOf(step), { expiresIn: `PT${step.minutes}M` });
      expect(answer.allowed).toBe(hold !== null);
      if (hold) open.push({ hold, answer });
    },
    async settle({ which, percent }, now) {
      if (open.length === 0) return;
      const [{ hold, answer }] = open.splice(which % open.length, 1);
      const units = Math.ceil((hold.units * percent) / 100);
      model.settle(hold, units, now);
      const { entitlement } = await credits.settle(answer, units);
      expect(entitlement).toMatchObject(model.answersAt(now)[hold.feature]);
    },
    async pack({ amount, minutes }, now) {
      const expiresAt = now + minutes * MINUTE;
      model.packs.push({ at: now, credits: amount * 100, expiresAt });
      await credits.grant(amount, { expiresAt: minutes === Infinity ? null : iso(expiresAt) });
    },
    async reset(_, now) {
      model.resets.push(now);
      await credits.reset({ retainAnchor: true, effectiveAt: iso(now) });
    },
    async costs({ calls, tokens }, now) {
      costs.push({ from: now, calls, tokens });
      await applyCatalog(server, withCredits({ calls: calls / 100, tokens: tokens / 100 }));
    },
  };

  for (const step of story) {
    const now = await wait(server, step.pause);
    await actions[step.kind](step, now);
    expect((await server.query(ANSWERS, { key: credits.customerKey })).customer).toEqual(
      model.answersAt(now),
    );
  }
  // Otherwise each later story would wait for this one's daily resets.
  await credits.delete();
}

test(
  'any mix of events, spends, holds, settlements, expiries, resets, packs and cost changes gives the balances of a plain model',
  () =>
    fc.assert(
      fc.asyncProperty(between(0, 150), fc.array(steps, { minLength: 15, maxLength: 40 }), play),
      runs(4, 10),
    ),
  TIMEOUT,
);
