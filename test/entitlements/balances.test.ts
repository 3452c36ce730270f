import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { sendUsage } from '../support/usage.js';
import { CREATE, DELETE, entitlementOf, GRANT, iso, RESET, startWithCatalog, VOID, wait } from './support.js';

let server;
beforeAll(async () => void (server = await startWithCatalog()));
afterAll(() => server.stop());

const now = () => server.runtime.clock.now();
const daily = { usagePeriod: { interval: 'P1D' } };

describe('by hand', () => {
  test('a boolean entitlement gives access from its creation to its deletion', async () => {
    const sso = entitlementOf(server, 'sso');
    expect(await sso.read()).toMatchObject({ type: null, hasAccess: false });
    expect(await sso.create({ type: 'BOOLEAN' })).toMatchObject({
      type: 'BOOLEAN',
      hasAccess: true,
      balance: null,
    });
    expect(await sso.read('feature { name } sources { kind provider }')).toEqual({
      feature: { name: 'Single sign-on' },
      sources: [{ kind: 'MANUAL', provider: 'NATIVE' }],
    });
    expect(await sso.refusal(CREATE, { type: 'BOOLEAN' })).toEqual(['CONFLICT featureKey']);

    expect(await sso.delete()).toMatchObject({ type: null, hasAccess: false });
    expect(await sso.refusal(DELETE)).toEqual(['NOT_FOUND featureKey']);
    expect(await sso.events()).toEqual(['entitlement.access_gained', 'entitlement.access_lost']);
  });

  test('a static entitlement gives its config until it ends by itself', async () => {
    const limits = entitlementOf(server, 'limits');
    await limits.create({ type: 'STATIC', config: { projects: 3 }, activeTo: iso(now() + HOUR) });
    const list = () =>
      server.query('query ($key: String!) { customer(key: $key) { entitlements { featureKey config } } }', {
        key: limits.customerKey,
      });
    expect((await list()).customer.entitlements).toEqual([{ featureKey: 'limits', config: { projects: 3 } }]);

    await wait(server, HOUR);
    expect((await list()).customer.entitlements).toEqual([]);
    expect(await limits.events()).toEqual(['entitlement.access_gained', 'entitlement.access_lost']);
  });

  test('earlier usage counts only from measureUsageFrom', async () => {
    const [fresh, backdated] = [entitlementOf(server), entitlementOf(server)];
    for (const tokens of [fresh, backdated]) {
      await tokens.use(1, now() - 2 * HOUR);
      await tokens.use(10, now() - HOUR);
    }
    expect(await fresh.create({ issueAfterReset: 100 })).toMatchObject({ balance: '100' });
    expect(
      await backdated.create({ issueAfterReset: 100, measureUsageFrom: iso(now() - HOUR) }),
    ).toMatchObject({
      balance: '90',
    });
  });

  test('every problem is reported at once', async () => {
    const input = { type: 'METERED', issueAfterReset: -1, usagePeriod: { interval: 'PT1S' }, config: 1 };
    expect(await entitlementOf(server, 'sso').refusal(CREATE, input)).toEqual([
      'INVALID config',
      'INVALID type',
      'INVALID issueAfterReset',
      'INVALID interval',
    ]);
    expect(
      await entitlementOf(server, 'nothing').refusal(CREATE, { type: 'STATIC', isSoftLimit: true }),
    ).toEqual(['NOT_FOUND featureKey', 'INVALID config', 'INVALID isSoftLimit']);
    const ancient = { type: 'METERED', ...daily, measureUsageFrom: '0001-01-01T00:00:00Z' };
    expect(await entitlementOf(server).refusal(CREATE, ancient)).toEqual(['INVALID interval']);
  });
});

describe('resets', () => {
  test('a hard limit closes when it is spent, and opens at the next period', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: 100, ...daily });
    await tokens.use(130);
    expect(await tokens.read()).toMatchObject({
      hasAccess: false,
      balance: '0',
      usage: '130',
      overage: '30',
    });

    await wait(server, DAY);
    expect(await tokens.read()).toMatchObject({ hasAccess: true, balance: '100', usage: '0', overage: '0' });
    expect(await tokens.events()).toEqual([
      'entitlement.access_gained',
      'entitlement.access_lost',
      'entitlement.reset',
      'entitlement.access_gained',
    ]);
  });

  test('a soft limit stays open, and kept overage is burnt from later periods', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: 100, isSoftLimit: true, preserveOverageAtReset: true, ...daily });
    await tokens.use(250);
    await wait(server, DAY);
    expect(await tokens.read()).toMatchObject({ hasAccess: true, balance: '0', usage: '0', overage: '50' });
    await wait(server, DAY);
    expect(await tokens.read('balance totalAvailable')).toEqual({ balance: '50', totalAvailable: '100' });
  });

  test('a manual reset moves the anchor unless it is retained', async () => {
    const [moved, retained] = [entitlementOf(server), entitlementOf(server)];
    const start = now();
    for (const tokens of [moved, retained]) {
      await tokens.create({ issueAfterReset: 100, ...daily });
      await tokens.use(120);
    }
    const at = await wait(server, HOUR);

    expect(await moved.reset()).toMatchObject({
      balance: '100',
      currentUsagePeriod: { from: iso(at), to: iso(at + DAY) },
    });
    expect(await retained.reset({ retainAnchor: true, preserveOverage: true })).toMatchObject({
      balance: '80',
      currentUsagePeriod: { from: iso(at), to: iso(start + DAY) },
    });
    expect(await moved.events()).toContain('entitlement.reset');
    expect(await moved.refusal(RESET, { effectiveAt: iso(at - 1) })).toEqual(['INVALID effectiveAt']);
    expect(await moved.refusal(RESET, { effectiveAt: iso(at + 1) })).toEqual(['INVALID effectiveAt']);
  });

  test('an anchor on January 31 resets on the last day of shorter months', async () => {
    const own = await startWithCatalog({}, { TOLLGRAPH_TEST_CLOCK: '2028-01-31T09:00:00Z' });
    onTestFinished(() => own.stop());
    const tokens = entitlementOf(own);
    await tokens.create({ issueAfterReset: 100, usagePeriod: { interval: 'P1M' } });
    for (const day of ['02-29', '03-31', '04-30']) {
      const boundary = Date.parse(`2028-${day}T09:00:00Z`);
      await own.advanceClock(boundary - 1);
      await tokens.use(40);
      expect(await tokens.read()).toMatchObject({ balance: '60', currentUsagePeriod: { to: iso(boundary) } });
      await own.advanceClock(boundary);
      expect(await tokens.read()).toMatchObject({
        balance: '100',
        currentUsagePeriod: { from: iso(boundary) },
      });
    }
  });
});

describe('grants', () => {
  test('the allowance goes first, and what is left of a top-up rolls over', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: 100, ...daily });
    await tokens.grant(50);
    await tokens.use(120);
    await wait(server, DAY);
    expect(await tokens.balance()).toBe('130');
    expect(await tokens.grantBalances()).toEqual(['30']);
  });

  test('a grant can be voided once, and keeps what it has covered', async () => {
    const tokens = entitlementOf(server);
    await tokens.create();
    const id = await tokens.grant(50);
    await tokens.use(20);
    await wait(server, MINUTE);

    expect((await tokens.void(id)).grant).toEqual({ status: 'VOIDED', balance: '0' });
    expect(await tokens.read()).toMatchObject({ balance: '0', usage: '20', overage: '0' });
    expect((await server.query(VOID, { id })).grantVoid.userErrors).toMatchObject([{ code: 'CONFLICT' }]);
    expect((await server.query(VOID, { id: 'x' })).grantVoid.userErrors).toMatchObject([
      { code: 'NOT_FOUND' },
    ]);
    expect(await tokens.events()).toEqual(expect.arrayContaining(['grant.created', 'grant.voided']));
  });

  test('a repeated idempotency key makes one grant', async () => {
    const tokens = entitlementOf(server);
    await tokens.create();
    const ids = await Promise.all([1, 2, 3].map(() => tokens.grant(50, { idempotencyKey: 'order-1' })));
    expect(new Set(ids).size).toBe(1);
    expect(await tokens.balance()).toBe('50');
    expect(await tokens.refusal(GRANT, { amount: 60, idempotencyKey: 'order-1' })).toEqual([
      'CONFLICT idempotencyKey',
    ]);
  });

  test('a grant needs a metered entitlement and sound terms', async () => {
    const tokens = entitlementOf(server);
    expect(await tokens.refusal(GRANT, { amount: 1 })).toEqual(['NOT_FOUND featureKey']);
    await tokens.create();
    const past = iso(now() - 1);
    expect(
      await tokens.refusal(GRANT, { amount: 0, priority: 256, effectiveAt: past, expiresAt: past }),
    ).toEqual(['INVALID amount', 'INVALID priority', 'INVALID effectiveAt', 'INVALID expiresAt']);
    expect(
      await tokens.refusal(GRANT, { amount: 1, minRollover: 2, recurrence: { interval: 'P0D' } }),
    ).toEqual(['INVALID maxRollover', 'INVALID interval']);
  });
});

describe('usage', () => {
  test('quantities above 2^53 keep every digit', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: '18014398509481985' });
    await tokens.grant('0.000000000000000001');
    await tokens.use('9007199254740993');
    expect(await tokens.consume('9007199254740993')).toMatchObject({ allowed: false });
    expect(await tokens.consume('9007199254740991')).toMatchObject({
      allowed: true,
      entitlement: { balance: '1.000000000000000001', usage: '18014398509481984' },
    });
  });

  test('late usage corrects the closed period and what rolled over from it', async () => {
    const tokens = entitlementOf(server);
    const start = now();
    await tokens.create({ issueAfterReset: 100, ...daily });
    await tokens.grant(50);
    await wait(server, 3 * DAY);
    await tokens.use(130, start + DAY - 1);
    expect(await tokens.read()).toMatchObject({ balance: '120', usage: '0' });
  });

  test.each(['tokens', 'calls', 'seats', 'visitors'])(
    'usage of %s that was stamped ahead before there was an entitlement counts when its time comes',
    async (featureKey) => {
      const entitlement = entitlementOf(server, featureKey);
      await entitlement.use(1, now() + MINUTE);
      await entitlement.create({ issueAfterReset: 1 });
      await server.settle();
      expect(await entitlement.balance()).toBe('1');

      await wait(server, MINUTE);
      expect(await entitlement.balance()).toBe('0');
      expect(await entitlement.events()).toEqual(['entitlement.access_gained', 'entitlement.access_lost']);
    },
  );

  test('a negative value gives back overage first, and then what was burnt', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: 100 });
    await tokens.use(130);
    await wait(server, MINUTE);
    await tokens.grant(10);
    await tokens.use(-60);
    expect(await tokens.read()).toMatchObject({ balance: '40', usage: '70', overage: '0' });
  });

  test('a distinct value burns once in a period, even across a top-up', async () => {
    const visitors = entitlementOf(server, 'visitors');
    await visitors.create({ issueAfterReset: 3, ...daily });
    for (const name of ['a', 'b', 'a']) await visitors.use(name);
    await wait(server, HOUR);
    await visitors.grant(1);
    for (const name of ['b', 'c']) await visitors.use(name);
    expect(await visitors.read()).toMatchObject({ balance: '1', usage: '3' });
  });

  test('a level is held against the limit, and frees it when it falls', async () => {
    const seats = entitlementOf(server, 'seats');
    await seats.create({ issueAfterReset: 5 });
    await seats.use(7);
    expect(await seats.read()).toMatchObject({ hasAccess: false, overage: '2' });
    await wait(server, HOUR);
    await seats.grant(1);
    await seats.use(4);
    expect(await seats.read()).toMatchObject({ hasAccess: true, balance: '2', usage: '4', overage: '0' });
  });
});

describe('history', () => {
  let tokens, start, id;
  beforeAll(async () => {
    [tokens, start] = [entitlementOf(server), now()];
    await tokens.create({ issueAfterReset: 100, ...daily });
    id = await tokens.grant(50, { effectiveAt: iso(start + 6 * HOUR) });
    await wait(server, DAY + 2 * HOUR);
    for (const [value, hours] of [
      [70, 1],
      [40, 13],
      [5, 25],
    ])
      await tokens.use(value, start + hours * HOUR);
  });

  test('the burn-down shows what each allowance and grant gave', async () => {
    const { burnDown } = await tokens.read(`burnDown(from: "${iso(start)}", to: "${iso(start + DAY)}") {
      nodes { period { from } startsPeriod usage balanceAtEnd burns { sourceKind grant { id } usage } }
    }`);
    const allowance = (usage) => ({ sourceKind: 'MANUAL', grant: null, usage });
    expect(burnDown.nodes).toEqual([
      {
        period: { from: iso(start) },
        startsPeriod: true,
        usage: '70',
        balanceAtEnd: '30',
        burns: [allowance('70')],
      },
      {
        period: { from: iso(start + 6 * HOUR) },
        startsPeriod: false,
        usage: '40',
        balanceAtEnd: '40',
        burns: [allowance('30'), { sourceKind: null, grant: { id }, usage: '10' }],
      },
    ]);
  });

  test('the balance is given in windows, up to now', async () => {
    const { balanceHistory } = await tokens.read(
      `balanceHistory(from: "${iso(start)}", windowSize: "PT12H") { nodes { usage balanceAtStart balanceAtEnd } }`,
    );
    expect(balanceHistory.nodes.map(Object.values)).toEqual([
      ['70', '100', '80'],
      ['40', '80', '40'],
      ['5', '140', '135'],
    ]);
  });

  test('too many windows are refused', async () => {
    const { errors } =
      await server.request(`{ entitlement(customerKey: "${tokens.customerKey}", featureKey: "tokens") {
      balanceHistory(windowSize: "PT0.001S") { totalCount }
    } }`);
    expect(errors).toMatchObject([{ message: expect.stringContaining('1000 windows') }]);
  });
});

describe('the cost of a check', () => {
  async function statementsOf(query) {
    await server.settle();
    const { read } = server.runtimeOf('billing').database;
    const statements = [];
    const original = read.runStatement;
    read.runStatement = async (statement) => {
      const result = await original(statement);
      if (/entitlement|usage_/.test(statement.text)) statements.push(result.rows);
      return result;
    };
    await server.query(query).finally(() => (read.runStatement = original));
    return statements;
  }

  const check = ({ customerKey, featureKey }) =>
    `entitlement(customerKey: "${customerKey}", featureKey: "${featureKey}") { balance }`;

  test('it reads no more for a long history and a burst of events', async () => {
    const tokens = entitlementOf(server);
    const start = now() - 400 * DAY;
    await tokens.create({
      issueAfterReset: 5000,
      usagePeriod: { interval: 'P1W' },
      measureUsageFrom: iso(start),
    });
    const event = (time) => ({ type: 'tokens', subject: tokens.customerKey, time, data: { value: 1 } });
    await sendUsage(server, ...Array.from({ length: 399 }, (_, day) => event(start + day * DAY)));
    for (let round = 0; round < 5; round++) await tokens.void(await tokens.grant(1));
    await sendUsage(server, ...Array.from({ length: 2000 }, (_, index) => event(now() - index * 30)));
    // With usage still to come, every check has to measure.
    await sendUsage(server, event(now() + DAY));

    const statements = await statementsOf(`{ ${check(tokens)} }`);
    expect(await tokens.balance()).toBe('3000');
    expect(statements.length).toBeLessThanOrEqual(8);
    expect(statements.flat().length).toBeLessThan(60);
    const timeline = JSON.parse(statements[0][0].timeline);
    expect(timeline).toMatchObject({ sources: [{ kind: 'MANUAL' }], grants: [], resets: [] });
  });

  test('it reads one row until the usage changes', async () => {
    const tokens = entitlementOf(server);
    await tokens.create({ issueAfterReset: 100 });
    await tokens.use(7);

    expect(await statementsOf(`{ ${check(tokens)} }`)).toHaveLength(1);
    expect(await tokens.balance()).toBe('93');
    await tokens.use(3);
    expect(await tokens.balance()).toBe('90');
    await server.settle();
    await tokens.consume(5);
    expect(await tokens.balance()).toBe('85');
  });

  test('many customers and features share the statements of one', async () => {
    for (const customerKey of ['batched_1', 'batched_2', 'batched_3', 'batched_4']) {
      for (const entitlement of ['tokens', 'calls'].map((key) => entitlementOf(server, key, customerKey))) {
        await entitlement.create({ issueAfterReset: 10 });
        await entitlement.use(1, now() + DAY);
      }
    }
    const one = await statementsOf(`{ ${check({ customerKey: 'batched_1', featureKey: 'tokens' })} }`);
    const many = await statementsOf(
      '{ customers(search: "batched") { nodes { entitlements { balance } } } }',
    );
    expect(many[0]).toHaveLength(8);
    expect(many).toHaveLength(one.length);
  });
});
