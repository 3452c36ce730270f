import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { DAY } from '../../platform/time/duration.js';
import { linkAccount } from '../mirror/support.js';
import { startTollgraph } from '../support/deployment.js';
import { NOW } from '../support/server.js';
import { APP, codesOf, idIn, operation, SHOPS, startMarket } from './support.js';

let market;

beforeAll(async () => {
  market = await startMarket(SHOPS);
});
afterEach(() => market.verify());
afterAll(() => market.stop());

const callsTo = (shop, route) =>
  shop.requests.filter((request) => request.route === shop.routes[route]).length;
const changesOf = (shop, id) => shop.changes.filter((changed) => id === `${shop.name}:${changed}`).length;

describe.for(SHOPS)('at %s', (name) => {
  test('a buyer goes from free to paid and back, live, as one customer', async () => {
    const { shops, wish, offerOf, deliver } = market;
    const [shop, buyer] = [shops[name], await market.buyer()];
    const sees = await buyer.watchPlan();
    await sees('free');

    const returnUrl = shop.pay(await buyer.open(wish(name, 'pro', { cancelUrl: `${APP}/pricing` })));
    expect(returnUrl).toBe(`${APP}/done?from=pricing&tollgraph_checkout=${idIn(returnUrl)}`);
    expect(await buyer.perform('checkoutConfirm', idIn(returnUrl))).toMatchObject({
      status: 'COMPLETED',
      customer: { currentPlan: { key: 'pro' } },
    });
    await sees('pro');
    await deliver();
    expect(codesOf(await buyer.attempt('checkoutCreate', wish(name, 'team')))).toEqual(['CONFLICT planKey']);

    const [{ id }] = await buyer.subscriptions();
    const act = async (mutation, input) =>
      (await buyer.perform(mutation, input ? { id, ...input } : id)).subscription;
    expect(await act('subscriptionChange', { planKey: 'team', quantity: 3 })).toMatchObject({
      id,
      plan: { key: 'team' },
      quantity: 3,
      offerId: offerOf(name, 'team', 'P1M'),
    });
    await sees('team');
    expect(await act('subscriptionQuantitySet', { quantity: 5 })).toMatchObject({ quantity: 5 });
    const offerId = offerOf(name, 'team', 'P1Y');
    expect(await act('subscriptionChange', { planKey: 'team', offerId })).toMatchObject({
      offerId,
      quantity: 5,
    });
    expect(await act('subscriptionCancel', { timing: 'NEXT_BILLING_CYCLE' })).toMatchObject({
      status: 'ACTIVE',
      endsAt: new Date(NOW + 30 * DAY).toISOString(),
    });
    expect(codesOf(await buyer.attempt('subscriptionChange', { id, planKey: 'pro' }))).toEqual([
      'CONFLICT id',
    ]);
    expect(await act('subscriptionUnscheduleCancellation')).toMatchObject({ status: 'ACTIVE', endsAt: null });
    expect(await act('subscriptionCancel', {})).toMatchObject({ status: 'ENDED' });
    await sees('free');
    await deliver();
    expect(await buyer.plan()).toBe('free');

    // This time only the webhooks tell.
    shop.pay(await buyer.open(wish(name, 'pro')));
    await deliver();
    await sees('pro');
    expect(shop.accountsOf(buyer.key)).toMatchObject([
      { name: 'Ada & Co', email: `${buyer.key}@example.com` },
    ]);
    expect((await buyer.read('accounts { nodes { id } }')).accounts.nodes).toHaveLength(1);
  });

  test('a pack is there on return, and once only after its webhooks', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const quantity = ['polar', 'spaire'].includes(name) ? 1 : 2;

    await buyer.perform(
      'checkoutConfirm',
      idIn(shop.pay(await buyer.open(market.wish(name, 'bundle', { quantity })))),
    );
    expect(await buyer.balance()).toBe(String(10 + 500 * quantity));
    await market.deliver();
    expect(await buyer.balance()).toBe(String(10 + 500 * quantity));
  });

  test('a plan with no seats is not charged several times over', async () => {
    const [buyer, team] = [await market.buyer(), await market.buyer()];
    const several = await buyer.attempt('checkoutCreate', market.wish(name, 'pro', { quantity: 3 }));
    const [id, teamId] = [await buyer.subscribe(name, 'pro'), await team.subscribe(name)];
    await team.perform('subscriptionQuantitySet', { id: teamId, quantity: 3 });

    for (const answer of [
      several,
      await buyer.attempt('subscriptionQuantitySet', { id, quantity: 3 }),
      await buyer.attempt('subscriptionChange', { id, planKey: 'pro', quantity: 3 }),
      await team.attempt('subscriptionChange', { id: teamId, planKey: 'pro', quantity: 3 }),
    ])
      expect(answer.userErrors).toMatchObject([
        { code: 'INVALID', field: ['input', 'quantity'], message: expect.stringContaining('per seat') },
      ]);
  });

  test('a plan for life is not sold twice', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const lifetime = market.wish(name, 'pro', { cadence: null });

    shop.pay(await buyer.open(lifetime));

    expect(codesOf(await buyer.attempt('checkoutCreate', lifetime))).toEqual(['CONFLICT planKey']);
    expect(await buyer.plan()).toBe('pro');
  });

  test('a price that the mirror lacks sells, and is no way to a second subscription', async () => {
    const [shop, buyer, owner] = [market.shops[name], await market.buyer(), await market.buyer()];
    const wish = market.wish(name, 'unheard', { cadence: null });
    const id = await buyer.subscribe(name, 'pro');

    expect(codesOf(await buyer.attempt('checkoutCreate', wish))).toEqual(['CONFLICT planKey']);
    await buyer.perform('subscriptionChange', { id, planKey: 'unheard' });
    await buyer.perform('subscriptionCancel', { id });
    await buyer.perform('checkoutConfirm', idIn(shop.pay(await buyer.open(wish))));
    const lifetime = await owner.open(market.wish(name, 'unheard_lifetime', { cadence: null }));
    await owner.perform('checkoutConfirm', idIn(shop.pay(lifetime)));

    expect([await buyer.plan(), await owner.plan()]).toEqual(['unheard', 'unheard_lifetime']);
  });

  test("a checkout gives the plan's trial, once, and to no more seats than are free", async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const daysFor = async (quantity) =>
      shop.trialDaysOf(await buyer.open(market.wish(name, 'with_trial', { quantity })));

    expect([await daysFor(25), await daysFor(26)]).toEqual([14, 0]);
    await buyer.perform('subscriptionCancel', { id: await buyer.subscribe(name, 'with_trial') });
    expect(await daysFor(2)).toBe(0);
  });

  test('quick calls make one account and one checkout, and a key leads to the same one', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const wish = market.wish(name, 'team', { idempotencyKey: 'one' });
    const clicks = await Promise.all([1, 2, 3].map(() => buyer.open(market.wish(name, 'pro'))));
    expect(new Set(clicks).size).toBe(1);

    const url = await buyer.open(wish);
    expect(await buyer.open(wish)).toBe(url);
    expect(codesOf(await buyer.attempt('checkoutCreate', { ...wish, quantity: 2 }))).toEqual([
      'CONFLICT idempotencyKey',
    ]);
    const returnUrl = shop.pay(url);
    expect(await buyer.open(wish)).toBe(returnUrl);
    expect(shop.accountsOf(buyer.key)).toHaveLength(1);
  });

  test("an account that the customer has is used, unless it is gone, and a code is the provider's", async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const [kept, gone] = [shop.addAccount(buyer.key), shop.addAccount(buyer.key)];
    await market.deliver();
    shop.objects.delete(gone);

    const refused = await buyer.attempt('checkoutCreate', market.wish(name, 'team', { couponCode: 'guess' }));
    const url = await buyer.open(market.wish(name, 'team', { couponCode: shop.couponCode, quantity: 4 }));
    await buyer.perform('checkoutConfirm', idIn(shop.pay(url)));

    expect(refused.userErrors).toEqual([
      { code: 'INVALID', field: ['input', 'couponCode'], message: 'This code is not valid.' },
    ]);
    expect(shop.hasCoupon(url)).toBe(true);
    expect(shop.accountsOf(buyer.key).map(({ id }) => id)).toEqual([kept]);
    expect(await buyer.subscriptions()).toMatchObject([{ quantity: 4 }]);
    const portal = await buyer.attempt('billingPortalCreate', { returnUrl: APP });
    expect(portal).toMatchObject(
      name === 'airwallex'
        ? { userErrors: [{ code: 'NOT_SUPPORTED', message: 'Airwallex has no portal for customers.' }] }
        : { url: `https://portal.test/${kept}` },
    );
  });

  test('a checkout that was paid a moment ago stops a second one, with no webhook', async () => {
    const buyer = await market.buyer();
    market.shops[name].pay(await buyer.open(market.wish(name, 'pro')));

    const elsewhere = market.wish(name === 'stripe' ? 'polar' : 'stripe', 'team');
    expect(codesOf(await buyer.attempt('checkoutCreate', elsewhere))).toEqual(['CONFLICT planKey']);
    expect(await buyer.plan()).toBe('pro');
  });

  test('a lost reply or a 429 changes a subscription once', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const id = await buyer.subscribe(name);
    const seats = (quantity) => buyer.attempt('subscriptionQuantitySet', { id, quantity });

    shop.spoil(shop.routes.change, 429, 'lose reply');
    expect(await seats(2)).toMatchObject({ subscription: { quantity: 2 }, userErrors: [] });
    expect(changesOf(shop, id)).toBe(1);

    // Neither the reply nor the look afterwards gets through.
    shop.spoil(shop.routes.change, 'lose reply');
    shop.spoil(shop.routes.read, () => {}, 403);
    expect(codesOf(await seats(3))).toEqual(['UNAVAILABLE']);
    expect(await seats(3)).toMatchObject({ subscription: { quantity: 3 }, userErrors: [] });
    expect(changesOf(shop, id)).toBe(2);

    shop.spoil(shop.routes.change, 500, 402);
    expect(codesOf(await seats(4))).toEqual(['UNAVAILABLE']);
    expect((await seats(4)).userErrors).toEqual([
      {
        code: 'PROVIDER_REFUSED',
        field: null,
        message: 'The payment did not go through. Check the payment method, and try again.',
      },
    ]);
    await Promise.all([seats(4), seats(4)]);
    expect(changesOf(shop, id)).toBe(3);

    shop.spoil(shop.routes.end, 'lose reply');
    expect((await buyer.perform('subscriptionCancel', { id })).subscription.status).toBe('ENDED');
    expect(changesOf(shop, id)).toBe(4);
    shop.events.length = 0;
  });

  test('a checkout that is throttled, or whose reply is lost, sells once on its retry', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const wish = market.wish(name, 'pro', { idempotencyKey: 'retried' });

    shop.spoil(shop.routes.checkout, 429, 429, 429);
    expect(codesOf(await buyer.attempt('checkoutCreate', wish))).toEqual(['UNAVAILABLE']);
    shop.spoil(shop.routes.checkout, 'lose reply');
    const first = await buyer.attempt('checkoutCreate', wish);
    await buyer.perform('checkoutConfirm', idIn(shop.pay(await buyer.open(wish))));

    // Only Stripe can be asked for the same one again.
    expect(codesOf(first)).toEqual(name === 'stripe' ? [] : ['UNAVAILABLE']);
    expect(await buyer.subscriptions()).toHaveLength(1);
    expect(shop.accountsOf(buyer.key)).toHaveLength(1);
  });
});

test('a change that times out after it was made is made once, at every provider', async () => {
  await Promise.all(
    SHOPS.map(async (name) => {
      const [shop, buyer] = [market.shops[name], await market.buyer()];
      const id = await buyer.subscribe(name, 'pro');

      shop.spoil(shop.routes.change, 'hang');
      const { subscription } = await buyer.perform('subscriptionChange', { id, planKey: 'team' });

      expect([subscription.plan.key, changesOf(shop, id)]).toEqual(['team', 1]);
    }),
  );
});

describe.for(['stripe', 'airwallex'])('%s', (name) => {
  test('makes one account, whatever happens to the replies', async () => {
    const shop = market.shops[name];
    const list = shop.routes.account.replace('POST', 'GET').replace('/create', '');
    const [found, retried, failed] = [await market.buyer(), await market.buyer(), await market.buyer()];
    const wish = market.wish(name, 'pro');

    shop.spoil(shop.routes.account, 'lose reply');
    await found.open(wish);
    shop.spoil(shop.routes.account, 'lose reply');
    shop.spoil(list, 403);
    expect(codesOf(await retried.attempt('checkoutCreate', wish))).toEqual(['UNAVAILABLE']);
    await market.buyer({ name: 'Renamed meanwhile' }, retried.key);
    await retried.open(wish);
    shop.spoil(shop.routes.account, 500);
    expect(codesOf(await failed.attempt('checkoutCreate', wish))).toEqual(['UNAVAILABLE']);
    await failed.open(wish);

    expect([found, retried, failed].map(({ key }) => shop.accountsOf(key).length)).toEqual([1, 1, 1]);
  });

  test('closes an open checkout when another takes its place, or a subscription starts', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const first = await buyer.open(market.wish(name, 'pro'));
    const pack = await buyer.open(market.wish(name, 'bundle'));
    const second = await buyer.open(market.wish(name, 'team'));
    expect([first, pack, second].map(shop.isPayable)).toEqual([false, true, true]);

    const input = `{ customerKey: "${buyer.key}", planKey: "native" }`;
    await market.server.mutate(`mutation { subscriptionCreate(input: ${input}) { userErrors { code } } }`);
    await market.server.settle();

    expect([pack, second].map(shop.isPayable)).toEqual([true, false]);
  });

  test('a checkout that is paid just as it is to be closed stops the new one', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const first = await buyer.open(market.wish(name, 'pro'));
    shop.spoil(shop.routes.readCheckout, () => shop.pay(first));

    expect(codesOf(await buyer.attempt('checkoutCreate', market.wish(name, 'team')))).toEqual([
      'CONFLICT planKey',
    ]);
  });
});

test("two checkouts that can't be closed and are both paid are reported", async () => {
  const [shop, buyer] = [market.shops.polar, await market.buyer()];
  const urls = [
    await buyer.open(market.wish('polar', 'pro')),
    await buyer.open(market.wish('polar', 'team')),
  ];
  const live = await market.server.socket(buyer.token).subscribe('subscription { billingEvents { type } }');

  for (const url of urls) {
    shop.pay(url);
    await market.deliver();
  }

  await expect
    .poll(() => live.values.filter(({ type }) => type === 'subscription.duplicated'))
    .toHaveLength(1);
  expect(shop.accountsOf(buyer.key)).toHaveLength(1);
});

test('a plan that is bought for life twice is reported', async () => {
  const [shop, buyer] = [market.shops.polar, await market.buyer()];
  const open = (idempotencyKey) => buyer.open(market.wish('polar', 'pro', { cadence: null, idempotencyKey }));
  const urls = [await open('one'), await open('two')];
  const live = await market.server
    .socket(buyer.token)
    .subscribe('subscription { billingEvents { type purchase { status } } }');

  for (const url of urls) {
    shop.pay(url);
    await market.deliver();
  }

  await expect
    .poll(() => live.values.filter(({ type }) => type.endsWith('.duplicated')))
    .toEqual([{ type: 'purchase.duplicated', purchase: { status: 'PAID' } }]);
});

test('only Polar changes a plan from the next cycle, and the present plan calls that off', async () => {
  const timing = 'NEXT_BILLING_CYCLE';
  for (const name of SHOPS) {
    const buyer = await market.buyer();
    const id = await buyer.subscribe(name, 'pro');
    const offerId = market.offerOf(name, 'pro', 'P1Y');
    const later = await buyer.attempt('subscriptionChange', { id, planKey: 'pro', offerId, timing });
    expect(codesOf(later)).toEqual(name === 'polar' ? [] : ['NOT_SUPPORTED timing']);
    if (name !== 'polar') continue;

    const held = market.shops.polar.objects.get(id.slice('polar:'.length));
    expect(later.subscription.offerId).toBe(market.offerOf(name, 'pro', 'P1M'));
    expect(held.pending_update.product_id).toBe(market.shops.polar.idOf('proYearly'));
    await buyer.perform('subscriptionChange', { id, planKey: 'pro' });
    expect(held.pending_update).toBeNull();
    const toSeats = await buyer.attempt('subscriptionChange', { id, planKey: 'team', timing });
    expect(codesOf(toSeats)).toEqual(['NOT_SUPPORTED timing']);
  }
});

test.for(SHOPS)('at %s, a flat plan is not charged for the seats of the plan before it', async (name) => {
  const buyer = await market.buyer();
  const id = await buyer.subscribe(name);
  await buyer.perform('subscriptionQuantitySet', { id, quantity: 5 });

  expect(await buyer.attempt('subscriptionChange', { id, planKey: 'pro' })).toMatchObject(
    ['polar', 'spaire'].includes(name)
      ? { userErrors: [{ code: 'CONFLICT', message: expect.stringContaining('Cancel it first') }] }
      : { subscription: { plan: { key: 'pro' }, quantity: 1 } },
  );
});

test.for(['polar', 'spaire'])("a checkout upgrades %s's own free subscription", async (name) => {
  const [shop, buyer] = [market.shops[name], await market.buyer()];
  const id = shop.addSubscription(shop.addAccount(buyer.key), 'freeTier');
  await market.deliver();

  await buyer.subscribe(name, 'pro');

  expect([await buyer.subscriptions(), await buyer.plan()]).toMatchObject([[{ id }], 'pro']);
});

test('a trial leads to no plan that has none, to no more seats than are free, and to no other trial', async () => {
  const [shop, buyer, other] = [market.shops.stripe, await market.buyer(), await market.buyer()];
  const [id, otherId] = [await buyer.subscribe('stripe', 'with_trial'), await other.subscribe('stripe')];
  const trial_end = (NOW + 14 * DAY) / 1000;
  shop.update(id, { status: 'trialing', trial_end });
  shop.update(otherId, { status: 'canceled', trial_end, ended_at: NOW / 1000 });
  await market.deliver();

  expect(await buyer.balance()).toBe('50');
  expect(codesOf(await buyer.attempt('subscriptionChange', { id, planKey: 'team' }))).toEqual([
    'CONFLICT planKey',
  ]);
  expect(codesOf(await buyer.attempt('subscriptionQuantitySet', { id, quantity: 26 }))).toEqual([
    'LIMIT_EXCEEDED quantity',
  ]);
  expect(shop.trialDaysOf(await other.open(market.wish('stripe', 'with_trial')))).toBe(0);
});

test('time that was not paid for is not credited by a change', async () => {
  const [shop, buyer] = [market.shops.stripe, await market.buyer()];
  const id = await buyer.subscribe('stripe');
  shop.update(id, { status: 'past_due' });
  await market.deliver();

  const { userErrors } = await buyer.attempt('subscriptionChange', { id, planKey: 'pro' });

  expect(userErrors).toMatchObject([{ code: 'CONFLICT', message: expect.stringContaining('Pay') }]);
});

test('a flat price at Airwallex, which no quantity multiplies, buys one pack or seat', async () => {
  const [shop, buyer] = [market.shops.airwallex, await market.buyer()];
  const id = await buyer.subscribe('airwallex');
  await buyer.perform('subscriptionQuantitySet', { id, quantity: 5 });
  for (const good of ['pack', 'teamYearly']) {
    const price = shop.objects.get(shop.idOf(good));
    shop.objects.set(price.id, { ...price, pricing_model: 'FLAT', flat_amount: price.unit_amount });
    onTestFinished(() => void shop.objects.set(price.id, price));
  }
  const offerId = market.offerOf('airwallex', 'team', 'P1Y');

  const packs = await buyer.attempt('checkoutCreate', market.wish('airwallex', 'bundle', { quantity: 1000 }));
  const { subscription } = await buyer.perform('subscriptionChange', { id, planKey: 'team', offerId });
  const seats = await buyer.attempt('subscriptionQuantitySet', { id, quantity: 1000 });

  expect([codesOf(packs), subscription.quantity, codesOf(seats)]).toEqual([
    ['INVALID quantity'],
    1,
    ['INVALID quantity'],
  ]);
});

test('Polar sells no quantity of a fixed price', async () => {
  const buyer = await market.buyer();

  expect(
    codesOf(await buyer.attempt('checkoutCreate', market.wish('polar', 'bundle', { quantity: 2 }))),
  ).toEqual(['INVALID quantity']);
});

describe.for(['polar', 'spaire'])('an account at %s', (name) => {
  const portalOf = async (buyer) => (await buyer.attempt('billingPortalCreate', { returnUrl: APP })).url;
  const ownPortal = ({ key }) => `https://portal.test/${market.shops[name].accountsOf(key)[0]?.id}`;

  test("is not a stranger's whose address is typed at the checkout", async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    const stranger = shop.addAccount(null, { email: 'stranger@example.com' });

    shop.pay(await buyer.open(market.wish(name, 'pro')), 'stranger@example.com');
    await market.deliver();

    expect([await buyer.plan(), await portalOf(buyer)]).toEqual(['pro', ownPortal(buyer)]);
    const { accounts } = await buyer.read('accounts { nodes { id } }');
    expect(accounts.nodes).not.toContainEqual({ id: `${name}:${stranger}` });
  });

  test('is not shared by two customers with one address', async () => {
    const email = `both@${name}.example.com`;
    const [first, second] = [await market.buyer({ email }), await market.buyer({ email })];
    await first.subscribe(name, 'pro');

    if (name === 'polar') await second.subscribe(name, 'pro');
    else
      expect(codesOf(await second.attempt('checkoutCreate', market.wish(name, 'pro')))).toEqual(['CONFLICT']);

    expect(await portalOf(first)).toBe(ownPortal(first));
    expect(await portalOf(second)).toBe(name === 'polar' ? ownPortal(second) : null);
  });

  test('is not used once it is linked to another customer', async () => {
    const [buyer, heir] = [await market.buyer(), await market.buyer()];
    const id = market.shops[name].addAccount(buyer.key);
    await market.deliver();
    await linkAccount(market.server, `${name}:${id}`, heir.key);

    expect(codesOf(await buyer.attempt('checkoutCreate', market.wish(name, 'pro')))).toEqual(['CONFLICT']);
  });

  test('is made once, though the reply is lost', async () => {
    const [shop, buyer] = [market.shops[name], await market.buyer()];
    shop.spoil(shop.routes.account, 'lose reply');

    await buyer.subscribe(name, 'pro');

    expect(shop.accountsOf(buyer.key)).toHaveLength(1);
  });

  test("needs an address, which may be that of the organization's admin", async () => {
    const { server, shops, wish } = market;
    const [admin, team] = [await market.buyer(), await market.buyer({ email: null })];
    for (const buyer of [team, await market.buyer({ email: 'ada@nowhere.invalid' })])
      expect((await buyer.attempt('checkoutCreate', wish(name, 'pro'))).userErrors).toMatchObject([
        { code: 'INVALID', message: expect.stringContaining('email address') },
      ]);

    const token = await server.token(admin.key, { organizationId: team.key, role: 'admin' });
    await server.mutate(...operation('checkoutCreate', wish(name, 'pro')), token);

    expect(shops[name].accountsOf(team.key)).toMatchObject([{ email: `${admin.key}@example.com` }]);
  });
});

test('a payment that is still being processed stops a second checkout, until it fails', async () => {
  const [shop, buyer] = [market.shops.stripe, await market.buyer()];
  const wish = market.wish('stripe', 'pro', { cadence: null });
  const url = await buyer.open(wish);

  expect((await buyer.perform('checkoutConfirm', idIn(shop.pay(url, 'unpaid')))).status).toBe('PROCESSING');
  expect(codesOf(await buyer.attempt('checkoutCreate', wish))).toEqual(['CONFLICT']);
  shop.failPayment(url);
  await market.deliver();

  expect(await buyer.open(wish)).not.toBe(url);
  expect(await buyer.plan()).toBe('free');
});

test('a browser that asks again and again does not reach the provider each time', async () => {
  const [shop, buyer] = [market.shops.spaire, await market.buyer()];
  const url = await buyer.open(market.wish('spaire', 'pro'));
  const id = idIn(shop.objects.get(url.split('/').at(-1)).success_url);
  const [before, startedAt] = [callsTo(shop, 'readCheckout'), Date.now()];

  for (let round = 0; round < 4; round++) {
    const answers = await Promise.all([1, 2, 3].map(() => buyer.perform('checkoutConfirm', id)));
    expect(answers.map(({ status }) => status)).toEqual(['OPEN', 'OPEN', 'OPEN']);
  }
  expect(callsTo(shop, 'readCheckout') - before).toBeLessThanOrEqual(1 + (Date.now() - startedAt) / 1000);

  const answers = [];
  for (let click = 0; click < 21; click++)
    answers.push(await buyer.attempt('billingPortalCreate', { returnUrl: APP }));
  expect(codesOf(answers.at(-1))).toEqual(['RATE_LIMITED']);
});

test("a refusal has words for the buyer, and the provider's own only for a backend", async () => {
  const [shop, buyer] = [market.shops.stripe, await market.buyer()];
  const wish = market.wish('stripe', 'team', { cadence: 'P1Y' });
  const price = shop.objects.get(shop.idOf('teamYearly'));

  price.active = false;
  const own = await buyer.attempt('checkoutCreate', wish);
  const { checkoutCreate } = await market.server.query(
    ...operation('checkoutCreate', { ...wish, customerKey: buyer.key }),
  );
  price.active = true;
  shop.spoil(shop.routes.checkout, 401);

  const message = 'The payment provider declined this request. Please contact support.';
  expect(own.userErrors).toEqual([{ code: 'PROVIDER_REFUSED', field: null, message }]);
  expect(checkoutCreate.userErrors[0].message).toBe(`${message} (The price specified is inactive.)`);
  expect(codesOf(await buyer.attempt('checkoutCreate', wish))).toEqual(['NOT_CONFIGURED']);
});

test('replies are stored as fetched deliveries, with no link to pay by', async () => {
  const buyer = await market.buyer();
  for (const name of SHOPS) await buyer.open(market.wish(name, 'bundle'));

  const stored = await market.server.runtime.database.read.find(deliveries, { source: 'FETCH' });
  const own = stored.filter(
    ({ payload, type }) => payload.includes(`"${buyer.key}"`) && type.includes('checkout'),
  );

  expect(own.map(({ provider }) => provider.toLowerCase()).sort()).toEqual(SHOPS.toSorted());
  expect(
    stored.filter(
      ({ payload, outcome }) => outcome !== 'ACCEPTED' || /checkout\.test|tollgraph_checkout/.test(payload),
    ),
  ).toEqual([]);
});

test.runIf(process.env.TEST_MYSQL_URL)('two replicas make one account and one checkout', async () => {
  const { server, shops, wish } = market;
  const replica = await startTollgraph({ ...server.environment, PORT: '0' }, server.runtime.logger);
  try {
    for (const name of ['stripe', 'airwallex']) {
      const buyer = await market.buyer();
      const [query, variables] = operation('checkoutCreate', wish(name, 'pro'));
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${buyer.token}` };
      const answers = await Promise.all(
        [server, replica, server, replica].map(async ({ url }) => {
          const response = await fetch(`${url}/graphql`, {
            method: 'POST',
            headers,
            body: JSON.stringify({ query, variables }),
          });
          return (await response.json()).data.checkoutCreate.url;
        }),
      );

      expect([...new Set(answers)]).toEqual([expect.stringContaining('https://checkout.test/')]);
      expect(shops[name].accountsOf(buyer.key)).toHaveLength(1);
    }
  } finally {
    await replica.stop();
  }
});
