import { expect, test } from 'vitest';
import { graphInAnyOrder } from '../support/any-order.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import { tangledHistory } from './history.js';
import { sentBy, shown } from './payloads.js';

test('any order of the same deliveries from Polar and Spaire, with any repeats, gives the same graph', async () => {
  const graph = await graphInAnyOrder([
    ...['polar', 'spaire'].flatMap((name) => sentBy(name, tangledHistory).map((event) => [name, event])),
    ['clerk', clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW)],
  ]);

  const expected = (name) => [
    `${name}:sub_own ENDED org_own`,
    `${name}:sub_due PAST_DUE org_2`,
    `${name}:sub_cus_1 ENDED user_1`,
    `${name}:sub_2 ACTIVE org_2`,
  ];
  expect(
    graph.billingSubscriptions.nodes.map(({ id, status, customer }) => `${id} ${status} ${customer.key}`),
  ).toEqual([...expected('spaire'), ...expected('polar')]);
  for (const name of ['polar', 'spaire']) {
    const find = (list, id) => graph[list].nodes.find((node) => node.id === `${name}:${id}`);
    expect(find('billingSubscriptions', 'sub_due')).toMatchObject({
      pastDueAt: shown(8),
      grantsAccess: true,
    });
    expect(['kept', 'refunded', 'disputed'].map((id) => find('purchases', `order_${id}`).status)).toEqual([
      'PAID',
      'REFUNDED',
      'CHARGED_BACK',
    ]);
    expect(find('benefitGrants', 'grant_user_owner')).toMatchObject({
      featureKey: 'saml',
      customer: { key: 'user_owner' },
    });
  }
  expect(graph.customers.nodes.map(({ key }) => key).join(' ')).toBe(
    'org_2 org_3 org_4 org_own user_1 user_member user_owner',
  );
}, 180_000);
