import { describe, expect, onTestFinished, test } from 'vitest';
import { entitlementOf, startWithCatalog } from '../entitlements/support.js';
import { hasCases, readCase } from './cases.js';

const FEATURE_OF = { SUM: 'tokens', LATEST: 'seats' };

describe.skipIf(!hasCases)('grants', () => {
  test.each(hasCases ? readCase('grants.json') : [])('$name', async (example) => {
    const { aggregation, measureUsageFrom, usagePeriod, grants, usage, resets, at, expected } = example;
    const server = await startWithCatalog({}, { TOLLGRAPH_TEST_CLOCK: measureUsageFrom });
    onTestFinished(() => server.stop());
    const entitlement = entitlementOf(server, FEATURE_OF[aggregation]);
    await entitlement.create({ usagePeriod });

    const actions = resets.map(({ at, preserveOverage }) => [
      at,
      () => entitlement.reset({ preserveOverage }),
    ]);
    for (const { amount, voidedAt, ...fields } of grants) {
      const id = await entitlement.grant(amount, fields);
      if (voidedAt) actions.push([voidedAt, () => entitlement.void(id)]);
    }
    for (const { time, value } of usage) await entitlement.use(value, time);
    for (const [time, act] of actions.sort(([left], [right]) => left.localeCompare(right))) {
      await server.advanceClock(time);
      await act();
    }
    await server.advanceClock(at);

    const { balance, overage, usage: used } = await entitlement.read();
    expect({
      balance: Number(balance),
      overage: Number(overage),
      usage: Number(used),
      grantBalances: (await entitlement.grantBalances()).map(Number),
    }).toMatchObject(expected);
  });
});
