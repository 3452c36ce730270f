import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Settings } from '../../platform/config/settings.js';
import { HOUR } from '../../platform/time/duration.js';
import {
  isPermittedAddress,
  parseNetwork,
} from '../../subgraphs/billing/notifications/channels/addresses.js';
import { afterAttempt } from '../../subgraphs/billing/notifications/deliveries/backoff.js';
import { notificationSettings } from '../../subgraphs/billing/notifications/settings.js';
import { nameOf, thresholdsToSend } from '../../subgraphs/billing/notifications/thresholds/engine.js';

describe('the rule on addresses, which here are only text', () => {
  test.each([
    ['loopback', '127.0.0.1 127.255.255.254 ::1'],
    ['private', '10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 fc00::1 fd12:3456::1 fec0::1'],
    ['link-local', '169.254.0.1 169.254.255.255 fe80::1 fe80::1%eth0'],
    ['unspecified', '0.0.0.0 0.1.2.3 ::'],
    ['shared and reserved', '100.64.0.1 192.0.0.1 198.18.0.1 240.0.0.1 255.255.255.255 2001:db8::1'],
    ['multicast', '224.0.0.1 ff02::1'],
    ['wrapped', '::ffff:127.0.0.1 ::ffff:a00:1 ::7f00:1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001::1'],
    ['malformed', 'example 1.2.3.4.5'],
  ])('%s addresses are refused', (_, addresses) => {
    expect(addresses.split(' ').filter((address) => isPermittedAddress(address, []))).toEqual([]);
  });

  test('public addresses pass, up to the edges of the private ranges', () => {
    const addresses = [
      '9.255.255.255',
      '11.0.0.0',
      '172.15.255.255',
      '172.32.0.0',
      '::ffff:11.0.0.1',
      '2a00::1',
    ];

    expect(addresses.filter((address) => !isPermittedAddress(address, []))).toEqual([]);
  });

  test('the operator allows networks, and no more than those', () => {
    const allowed = ['10.1.0.0/16', '127.0.0.1', 'fd00::/64'].map(parseNetwork);
    const addresses = [
      '10.1.2.3',
      '::ffff:10.1.2.3',
      '127.0.0.1',
      'fd00::5',
      '10.2.0.1',
      '127.0.0.2',
      'fd01::5',
      '::1',
    ];

    expect(addresses.filter((address) => isPermittedAddress(address, allowed))).toEqual(
      addresses.slice(0, 4),
    );
  });

  test.each(['10', '10/8', '10.0.0.0/33', 'example'])('%s is not a network', (text) => {
    expect(() =>
      new Settings({ TOLLGRAPH_NOTIFICATION_ALLOWED_NETWORKS: text }).read(notificationSettings),
    ).toThrow('must be IP addresses or ranges');
  });
});

test.each([
  [0, 64],
  [0.5, 72],
  [1, 79],
])('by default a delivery is tried 11 times over about three days (luck %d)', (luck, hours) => {
  const { retryDelaysMs } = new Settings({}).read(notificationSettings);
  let delivery = { status: 'PENDING', failures: 0, nextAttemptAt: 0, attempts: [] };
  let now;
  while (delivery.status === 'PENDING') {
    now = delivery.nextAttemptAt;
    delivery = afterAttempt(delivery, { succeeded: false }, retryDelaysMs, now, luck);
  }

  expect([delivery.status, delivery.attempts.length, Math.round(now / HOUR)]).toEqual(['FAILED', 11, hours]);
});

describe('thresholds', () => {
  const threshold = (name) => ({ type: name.split(' ')[0], value: name.split(' ')[1] });
  const at = (usage, total) => ({
    usage: String(usage),
    balance: String(Math.max(total - usage, 0)),
    totalAvailable: String(total),
  });
  const send = (names, quantities, sent = []) =>
    thresholdsToSend(names.map(threshold), quantities, sent).map(nameOf);

  test.each(['USAGE_VALUE 160', 'USAGE_PERCENTAGE 80', 'BALANCE_VALUE 40'])(
    '%s is reached at equality, and no sooner',
    (name) => {
      expect(send([name], at(159.5, 200))).toEqual([]);
      expect(send([name], at(160, 200))).toEqual([name]);
    },
  );

  test('only the highest usage and the lowest balance are sent', () => {
    const names = [
      'USAGE_PERCENTAGE 50',
      'USAGE_VALUE 150',
      'USAGE_PERCENTAGE 100',
      'BALANCE_VALUE 100',
      'BALANCE_VALUE 50',
    ];

    expect(send(names, at(160, 200))).toEqual(['USAGE_VALUE 150', 'BALANCE_VALUE 50']);
    expect(send(names, at(160, 200), ['USAGE_VALUE 150'])).toEqual(['BALANCE_VALUE 50']);
  });

  test('with nothing granted, only a usage value can be reached', () => {
    expect(send(['USAGE_PERCENTAGE 50', 'BALANCE_VALUE 0', 'USAGE_VALUE 5'], at(5, 0))).toEqual([
      'USAGE_VALUE 5',
    ]);
  });

  test('as usage rises, usage thresholds are sent in order, once each, ending with the highest reached', () => {
    const amounts = fc.uniqueArray(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 10 });
    fc.assert(
      fc.property(amounts, amounts, (marks, usages) => {
        const sent = [];
        for (const usage of usages.toSorted((left, right) => left - right))
          sent.push(
            ...send(
              marks.map((mark) => `USAGE_PERCENTAGE ${mark}`),
              at(usage, 100),
              sent,
            ),
          );
        const values = sent.map((name) => Number(threshold(name).value));

        expect(values).toEqual([...new Set(values)].sort((left, right) => left - right));
        expect(values.at(-1) ?? 0).toBe(Math.max(0, ...marks.filter((mark) => mark <= Math.max(...usages))));
      }),
      { seed: 6 },
    );
  });
});
