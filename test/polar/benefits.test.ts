import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { entitlementOf } from '../entitlements/support.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import {
  benefit,
  creditBenefit,
  customer,
  day,
  grant,
  listedGrant,
  member,
  meter,
  meteredPrice,
  polarEvent,
  seat,
  sentBy,
  stateEvent,
  subscription,
} from './payloads.js';

let server;
beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
afterAll(() => server.stop());

describe.each(['polar', 'spaire'])('at %s', (name) => {
  const deliver = (...events) => deliverFrom(server, name, ...sentBy(name, events));
  const keyOf = (who) => `${name}_${who}`;
  const buyerOf = (who, fields) => customer(`cus_${who}`, { external_id: keyOf(who), ...fields });
  const read = (who, featureKey, fields) => entitlementOf(server, featureKey, keyOf(who)).read(fields);
  const featuresOf = async (who) => {
    const { customer: found } = await server.query(
      `{ customer(key: "${keyOf(who)}") { entitlements { featureKey hasAccess } } }`,
    );
    return found?.entitlements.filter(({ hasAccess }) => hasAccess).map(({ featureKey }) => featureKey) ?? [];
  };

  test('those who hold a benefit get the feature that it names now', async () => {
    const named = (at, metadata) => benefit('ben_renamed', { metadata, modified_at: day(at) });
    await deliver(
      polarEvent(
        'benefit_grant.created',
        grant('grant_renamed', buyerOf('renamed'), { benefit: named(1, {}) }),
      ),
    );
    expect(await featuresOf('renamed')).toEqual(['ben_renamed']);

    await deliver(
      polarEvent('benefit.updated', named(3, { feature: 'audit' })),
      polarEvent('benefit.updated', named(2, { feature: 'outdated' })),
    );

    expect(await featuresOf('renamed')).toEqual(['audit']);
  });

  test('each meter takes its feature from the benefit that credits it, even one that is heard of later', async () => {
    const credits = (feature) =>
      creditBenefit(`ben_${feature}`, `meter_${feature}`, { metadata: { feature } });
    const [images, words] = [credits('images'), credits('words')];
    const buyer = buyerOf('meters');

    await deliver(
      polarEvent('benefit_grant.created', grant('grant_images', buyer, { benefit: images })),
      stateEvent(buyer, day(1), {
        grants: [listedGrant('grant_images', images), listedGrant('grant_words', words)],
        meters: [meter('meter_images', 100, 25), meter('meter_words', 10, 1)],
      }),
    );
    expect(await featuresOf('meters')).toEqual(['images', 'meter_words']);
    expect(await read('meters', 'images', 'balance')).toEqual({ balance: '75' });

    await deliver(polarEvent('benefit.created', words));
    expect(await featuresOf('meters')).toEqual(['images', 'words']);
  });

  test('an empty meter denies nothing while a subscription bills its overage', async () => {
    const buyer = buyerOf('overage');
    const metered = (fields) =>
      subscription('sub_overage', buyer, { prices: [meteredPrice('price_runs', 'meter_runs')], ...fields });
    const runs = () => read('overage', 'runs', 'hasAccess isSoftLimit balance overage');

    await deliver(
      stateEvent(buyer, day(1), { meters: [meter('meter_runs', 100, 130)] }),
      polarEvent('subscription.updated', metered({ modified_at: day(2) })),
      polarEvent(
        'benefit.created',
        creditBenefit('ben_runs', 'meter_runs', { metadata: { feature: 'runs' } }),
      ),
    );
    expect(await runs()).toEqual({ hasAccess: true, isSoftLimit: true, balance: '0', overage: '30' });
    expect(await featuresOf('overage')).toEqual(['runs']);

    await deliver(polarEvent('subscription.revoked', metered({ status: 'canceled', modified_at: day(3) })));
    expect(await runs()).toEqual({ hasAccess: false, isSoftLimit: false, balance: '0', overage: '30' });
  });

  const teamGrant = (team, holder) =>
    polarEvent(
      'benefit_grant.created',
      grant(`grant_${holder.id}`, team, {
        benefit: benefit('ben_editor', { metadata: { feature: 'editor' } }),
        subscription_id: `sub_${team.id}`,
        member: holder,
      }),
    );

  test("a member has their seat's benefit, and the team that pays does not", async () => {
    const team = buyerOf('team', { type: 'team' });

    await deliver(teamGrant(team, member(team, keyOf('holder'))));

    expect([await featuresOf('holder'), await featuresOf('team')]).toEqual([['editor'], []]);
  });

  test('the benefit of a member with no key stays with the team', async () => {
    const team = buyerOf('keyless', { type: 'team' });

    await deliver(teamGrant(team, member(team, null)));

    expect(await featuresOf('keyless')).toEqual(['editor']);
  });

  test("the owner's benefit is the team's, unless it came with a seat", async () => {
    const team = buyerOf('firm', { type: 'team' });
    const both = async () => [await featuresOf('owner'), await featuresOf('firm')];

    await deliver(teamGrant(team, member(team, keyOf('owner'), 'owner')));
    expect(await both()).toEqual([[], ['editor']]);

    await deliver(
      polarEvent(
        'customer_seat.claimed',
        seat('seat_owner', { subscription_id: `sub_${team.id}`, status: 'claimed' }),
      ),
    );
    expect(await both()).toEqual([['editor'], []]);
  });
});
