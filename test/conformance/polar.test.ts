import { describe, expect, test } from 'vitest';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { casesIn, hasCases, readCaseText } from './cases.js';

const FILES = casesIn('captured/polar').sort();
const SETTINGS = { ...WEBHOOK_SECRETS, TOLLGRAPH_TEST_CLOCK: '2026-03-31T00:00:00Z' };

const QUERY = `{ customers { nodes {
  key
  subscriptions { nodes { status grantsAccess endsAt trialEndsAt currentPeriod { from to } items { price { amount currency } } } }
  invoices { nodes { number status total { amount currency } subscription { status } lines { totalCount } } }
  benefitGrants { nodes { status } }
} } }`;

const items = [{ price: { amount: '40.00', currency: 'PEN' } }];
const list = (...nodes) => ({ nodes });
const granted = { status: 'GRANTED' };

const trial = {
  status: 'TRIALING',
  grantsAccess: true,
  endsAt: null,
  trialEndsAt: '2026-04-30T16:13:49.739Z',
  currentPeriod: { from: '2026-03-30T16:13:53.532Z', to: '2026-04-30T16:13:49.739Z' },
  items,
};
const invoice = {
  number: 'EXAMPLE-0001',
  status: 'PAID',
  total: { amount: '0.00', currency: 'PEN' },
  subscription: { status: 'TRIALING' },
  lines: { totalCount: 1 },
};
const renewing = {
  status: 'ACTIVE',
  grantsAccess: true,
  endsAt: null,
  trialEndsAt: '2026-03-30T06:25:25.541Z',
  currentPeriod: { from: '2026-03-30T06:25:25.541Z', to: '2026-04-30T06:25:25.541Z' },
  items,
};
const ending = { ...renewing, endsAt: renewing.currentPeriod.to };

const owner = (key) => (fields) => ({
  key,
  subscriptions: list(),
  invoices: list(),
  benefitGrants: list(),
  ...fields,
});
const buyer = owner('8efa10bc7a1df7e9edb9ff25d3fb58b5');
const canceler = owner('4a86f47d7dc78e080d0aa99e024aee31');

/** What each file gives alone, in the order of their names. */
const ALONE = [
  buyer({ subscriptions: list(trial) }),
  buyer({ subscriptions: list(trial), invoices: list(invoice) }),
  buyer({ subscriptions: list(trial), invoices: list(invoice) }),
  buyer({ benefitGrants: list(granted) }),
  canceler({ subscriptions: list(renewing) }),
  canceler({ subscriptions: list(renewing), benefitGrants: list(granted, granted) }),
  canceler({ subscriptions: list(ending) }),
  canceler({ subscriptions: list(ending), benefitGrants: list(granted, granted) }),
];

async function customersAfter(provider, files) {
  const server = await startServer(SETTINGS);
  await deliverFrom(server, provider, ...files.map(readCaseText));
  expect((await server.deliveries()).map(({ status }) => status)).toEqual(files.map(() => 'APPLIED'));
  return (await server.query(QUERY)).customers.nodes;
}

describe.skipIf(!hasCases)("Polar's captured deliveries", () => {
  test('are all covered', () => expect(FILES).toHaveLength(ALONE.length));

  test.each(FILES)('%s alone', async (file) => {
    expect(await customersAfter('polar', [file])).toEqual([ALONE[FILES.indexOf(file)]]);
  });

  test.each([
    ['polar', FILES],
    ['spaire', FILES.toReversed()],
  ])('together, as from %s, in either direction', async (provider, files) => {
    expect(await customersAfter(provider, files)).toEqual([
      ALONE[7],
      { ...ALONE[1], benefitGrants: list(granted) },
    ]);
  });
});
