import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { company } from '../support/clerk.js';
import { APP, codesOf, idIn, operation, startMarket } from './support.js';

let market, server, stripe;

beforeAll(async () => {
  market = await startMarket(['stripe']);
  ({ server } = market);
  ({ stripe } = market.shops);
});
afterEach(() => market.verify());
afterAll(() => market.stop());

const successUrl = `${APP}/done`;
const mutate = (field) => server.mutate(`mutation { ${field} { userErrors { message } } }`);

async function buyerWith(workflow) {
  const buyer = await market.buyer();
  await mutate(`customerBillingUpdate(input: { customerKey: "${buyer.key}", workflow: { ${workflow} } })`);
  return buyer;
}

const totalsOf = async (buyer) =>
  (await buyer.read('invoices { nodes { total { amount } } }')).invoices.nodes.map(
    ({ total }) => total.amount,
  );

test('a native plan that needs no card is bought at once, with its seats and coupon, and once', async () => {
  const buyer = await market.buyer();
  const wish = { planKey: 'native', quantity: 3, couponCode: 'half', successUrl, idempotencyKey: 'one' };

  expect([await buyer.open(wish), await buyer.open(wish)]).toEqual([successUrl, successUrl]);

  expect(await buyer.subscriptions()).toMatchObject([{ status: 'ACTIVE', quantity: 3 }]);
  expect(await totalsOf(buyer)).toEqual(['45.00']);
  expect(codesOf(await buyer.attempt('checkoutCreate', market.wish('stripe', 'pro')))).toEqual([
    'CONFLICT planKey',
  ]);
  expect(codesOf(await buyer.attempt('billingPortalCreate', { returnUrl: APP }))).toEqual(['NOT_SUPPORTED']);
  const [{ id }] = await buyer.subscriptions();
  const elsewhere = { id, planKey: 'pro', offerId: market.offerOf('stripe', 'pro', 'P1M') };
  expect(codesOf(await buyer.attempt('subscriptionChange', elsewhere))).toEqual(['CONFLICT offerId']);
  await buyer.perform('subscriptionChange', {
    id,
    planKey: 'trial',
    offerId: market.offerOf('native', 'trial', 'P1M'),
  });
});

test('a native buyer goes from free to paid and back, live', async () => {
  const buyer = await buyerWith('paymentApp: SANDBOX');
  const sees = await buyer.watchPlan();
  await sees('free');

  await buyer.open({ planKey: 'native', successUrl });
  await sees('native');
  const [{ id }] = await buyer.subscriptions();
  const { subscription } = await buyer.perform('subscriptionChange', { id, planKey: 'trial' });
  expect(subscription.offerId).toBe(market.offerOf('native', 'trial', 'P1M'));
  await sees('trial');
  await buyer.perform('subscriptionCancel', { id: subscription.id });
  await sees('free');
});

test("what is bought in Clerk's checkout is seen live, is not bought again, and is managed there", async () => {
  const { identity, billing, organization, subscription } = company('clerked');
  await server.deliver(...identity);
  const buyer = await market.buyer({}, organization.id);
  const sees = await buyer.watchPlan();
  await sees('free');

  await server.deliver(...billing);
  await sees('in_clerk');

  const id = `clerk:${subscription.id}`;
  expect((await buyer.read('subscriptions { nodes { offerId } }')).subscriptions.nodes).toEqual([
    { offerId: null },
  ]);
  expect(codesOf(await buyer.attempt('checkoutCreate', market.wish('stripe', 'pro')))).toEqual([
    'CONFLICT planKey',
  ]);
  expect(codesOf(await buyer.attempt('subscriptionCancel', { id }))).toEqual(['READ_ONLY id']);
  expect((await buyer.attempt('billingPortalCreate', { returnUrl: APP })).userErrors).toMatchObject([
    { code: 'NOT_SUPPORTED', message: expect.stringContaining("Clerk's own profile page") },
  ]);
});

test('a portal is refused for a Stripe customer that two customers are invoiced through', async () => {
  const buyers = [await buyerWith('paymentApp: STRIPE'), await buyerWith('paymentApp: STRIPE')];
  const accountId = stripe.addAccount();
  const link = ({ key }) =>
    mutate(`stripeCustomerLink(input: { customerKey: "${key}", stripeCustomerId: "${accountId}" })`);
  const portal = () => buyers[0].attempt('billingPortalCreate', { returnUrl: APP });

  await link(buyers[0]);
  expect((await portal()).url).toBe(`https://portal.test/${accountId}`);
  await link(buyers[1]);
  expect(codesOf(await portal())).toEqual(['CONFLICT']);
});

test.for(['return', 'webhook'])(
  'a native plan starts when its card is saved, as the %s tells',
  async (first) => {
    const buyer = await buyerWith('paymentApp: STRIPE');
    const url = await buyer.open({ planKey: 'native', successUrl });
    expect([url, await buyer.plan()]).toEqual([expect.stringContaining('https://checkout.test/'), 'free']);

    const id = idIn(stripe.pay(url));
    await (first === 'return' ? buyer.perform('checkoutConfirm', id) : market.deliver());
    expect(await buyer.plan()).toBe('native');
    await market.deliver();

    expect((await buyer.perform('checkoutConfirm', id)).status).toBe('COMPLETED');
    expect(await totalsOf(buyer)).toEqual(['30.00']);
    const [account, ...others] = stripe.accountsOf(buyer.key);
    expect(others).toEqual([]);
    expect((await buyer.perform('billingPortalCreate', { returnUrl: APP })).url).toBe(
      `https://portal.test/${account.id}`,
    );
  },
);

test('a trial needs a card only where the profile requires one', async () => {
  const wish = { planKey: 'trial', successUrl };
  const [lenient, strict] = [
    await buyerWith('paymentApp: STRIPE'),
    await buyerWith('paymentApp: STRIPE, requirePaymentMethod: true'),
  ];
  const manual = await buyerWith('requirePaymentMethod: true');

  expect(await lenient.open(wish)).toBe(successUrl);
  expect(await strict.open(wish)).toMatch('https://checkout.test/');
  expect(codesOf(await manual.attempt('checkoutCreate', wish))).toEqual(['PAYMENT_METHOD_REQUIRED']);
});

test('no card is asked for a sale that would be refused, and a later refusal is told on return', async () => {
  const buyer = await buyerWith('paymentApp: STRIPE');
  const refused = await buyer.attempt('checkoutCreate', {
    planKey: 'native',
    couponCode: 'guess',
    successUrl,
  });
  expect(refused).toMatchObject({ url: null, userErrors: [{ field: ['input', 'couponCode'] }] });

  const id = idIn(stripe.pay(await buyer.open({ planKey: 'native', successUrl })));
  await mutate(`subscriptionCreate(input: { customerKey: "${buyer.key}", planKey: "trial" })`);

  expect(codesOf(await buyer.attempt('checkoutConfirm', id))).toEqual(['CONFLICT']);
  expect(await buyer.subscriptions()).toHaveLength(1);
});

test('a native pack is invoiced once, after its card where one is needed', async () => {
  const wish = { packKey: 'native_bundle', quantity: 2, successUrl, idempotencyKey: 'pack' };
  const [paying, cardless] = [await buyerWith('paymentApp: SANDBOX'), await buyerWith('paymentApp: STRIPE')];

  expect([await paying.open(wish), await paying.open(wish)]).toEqual([successUrl, successUrl]);
  await server.settle();
  expect([await totalsOf(paying), await paying.balance()]).toEqual([['10.00'], '1010']);

  const url = await cardless.open(wish);
  expect(await totalsOf(cardless)).toEqual([]);
  await cardless.perform('checkoutConfirm', idIn(stripe.pay(url)));
  await market.deliver();
  expect([await totalsOf(cardless), await cardless.balance()]).toEqual([['10.00'], '10']);
});

test("Stripe's own sessions use the account that the mirror links", async () => {
  const buyer = await buyerWith('paymentApp: STRIPE');
  const accountId = stripe.addAccount(buyer.key);
  stripe.addSubscription(accountId, 'legacy');
  await market.deliver();

  const portal = await buyer.perform('stripePortalSessionCreate', { returnUrl: APP });
  const { session } = await buyer.perform('stripeCheckoutSessionCreate', { returnUrl: APP, currency: 'USD' });

  expect(portal.session.url).toBe(`https://portal.test/${accountId}`);
  expect(stripe.objects.get(session.url.split('/').at(-1)).customer).toBe(accountId);
  expect(stripe.accountsOf(buyer.key)).toHaveLength(1);
});

test('a second Stripe customer that was made earlier no longer hides the one that subscribes', async () => {
  const buyer = await buyerWith('paymentApp: STRIPE');
  await buyer.perform('stripePortalSessionCreate', { returnUrl: APP });
  const accountId = stripe.addAccount(buyer.key);
  stripe.addSubscription(accountId, 'legacy');
  await market.deliver();

  const { session } = await buyer.perform('stripePortalSessionCreate', { returnUrl: APP });

  expect(session.url).toBe(`https://portal.test/${accountId}`);
});

test("a checkout and one of Stripe's own sessions, at once, make one Stripe customer", async () => {
  const buyer = await buyerWith('paymentApp: STRIPE');

  await Promise.all([
    buyer.open(market.wish('stripe', 'pro')),
    buyer.perform('stripePortalSessionCreate', { returnUrl: APP }),
  ]);

  expect(stripe.accountsOf(buyer.key)).toHaveLength(1);
});

test('a portal is refused for an account that pays for another customer too, and with no account', async () => {
  const [owner, guest, nobody] = [await market.buyer(), await market.buyer(), await market.buyer()];
  const accountId = stripe.addAccount(owner.key);
  stripe.addSubscription(accountId, 'pro');
  stripe.addSubscription(accountId, 'pro', { customer_key: guest.key });
  await market.deliver();

  const answers = await Promise.all(
    [owner, guest, nobody].map((buyer) => buyer.attempt('billingPortalCreate', { returnUrl: APP })),
  );

  expect(answers.map(codesOf)).toEqual([['CONFLICT'], ['CONFLICT'], ['NOT_FOUND']]);
});

test('a mirrored subscription that is no offer stays read-only, and one that is takes only what a provider can do', async () => {
  const [legacy, sold] = [await market.buyer(), await market.buyer()];
  const legacyId = stripe.addSubscription(stripe.addAccount(legacy.key), 'legacy');
  await market.deliver();
  const id = await sold.subscribe('stripe');
  const change = async (input) => codesOf(await sold.attempt('subscriptionChange', { id, ...input }));

  expect(codesOf(await legacy.attempt('subscriptionCancel', { id: legacyId }))).toEqual(['READ_ONLY id']);
  expect(codesOf(await legacy.attempt('subscriptionCancel', { id }))).toEqual(['NOT_FOUND id']);
  expect(await change({ planKey: 'free' })).toEqual(['INVALID planKey']);
  expect(await change({ planKey: 'native' })).toEqual(['CONFLICT planKey']);
  expect(await change({ planKey: 'legacy' })).toEqual(['CONFLICT planKey']);
  expect(await change({ planKey: 'pro', offerId: market.offerOf('stripe', 'pro', null) })).toEqual([
    'NOT_FOUND offerId',
  ]);
  expect(await change({ planKey: 'pro', quantity: 0 })).toEqual(['INVALID quantity']);
  const dated = await server.query(
    ...operation('subscriptionCancel', { id, effectiveAt: '2027-01-01T00:00:00Z' }),
  );
  expect(codesOf(dated.subscriptionCancel)).toEqual(['NOT_SUPPORTED effectiveAt']);

  const keyed = { id, quantity: 2, idempotencyKey: 'seats' };
  await sold.perform('subscriptionQuantitySet', keyed);
  await sold.perform('subscriptionQuantitySet', { id, quantity: 3 });
  expect((await sold.perform('subscriptionQuantitySet', keyed)).subscription.quantity).toBe(3);
});

test('what is asked for must name one offer', async () => {
  const buyer = await market.buyer();
  const codes = async (input) => codesOf(await buyer.attempt('checkoutCreate', { successUrl, ...input }));

  expect(await codes({})).toEqual(['INVALID planKey']);
  expect(await codes({ planKey: 'pro', packKey: 'bundle' })).toEqual(['INVALID planKey']);
  expect(await codes({ planKey: 'pro' })).toEqual(['INVALID offerId']);
  expect(await codes({ planKey: 'pro', offerId: market.offerOf('stripe', 'team', 'P1M') })).toEqual([
    'NOT_FOUND offerId',
  ]);
  for (const planKey of ['free', 'legacy', 'unknown'])
    expect(await codes({ planKey })).toEqual(['NOT_FOUND planKey']);
  expect(await codes({ packKey: 'unknown' })).toEqual(['NOT_FOUND packKey']);
  expect(await codes({ packKey: 'bundle', quantity: 0 })).toEqual(['INVALID quantity']);
  expect(
    (await buyer.attempt('checkoutCreate', { planKey: 'in_clerk', successUrl })).userErrors,
  ).toMatchObject([
    {
      code: 'NOT_SUPPORTED',
      message: "Clerk sells only in the browser. Open the plan cplan_pro in Clerk's own checkout.",
    },
  ]);
});

test('an offer at a provider with no API key names the setting', async () => {
  const buyer = await market.buyer();

  expect(
    (await buyer.attempt('checkoutCreate', { planKey: 'in_polar', successUrl })).userErrors,
  ).toMatchObject([
    { code: 'NOT_CONFIGURED', message: 'Payments are not set up yet: POLAR_API_KEY is not set.' },
  ]);
});

test("an organization's admin buys and manages, and neither a member nor a stranger does", async () => {
  await server.deliver(...company('acme').identity, ...company('other').identity);
  const tokenOf = (user) => server.token(user, { organizationId: 'org_acme' });
  const [admin, member] = [await tokenOf('user_admin_acme'), await tokenOf('user_member_acme')];
  const stranger = await server.token('user_admin_other');
  const send = (token, ...request) => server.request(...operation(...request), token);
  const wish = market.wish('stripe', 'team');

  const { url } = await server.mutate(...operation('checkoutCreate', wish), admin);
  const checkoutId = idIn(stripe.pay(url));
  const calls = stripe.requests.length;
  for (const token of [member, stranger]) {
    const own = { customerKey: 'org_acme' };
    expect((await send(token, 'checkoutCreate', { ...wish, ...own })).errors[0].extensions.code).toBe(
      'FORBIDDEN',
    );
    expect(
      (await send(token, 'billingPortalCreate', { returnUrl: APP, ...own })).errors[0].extensions.code,
    ).toBe('FORBIDDEN');
    expect(codesOf((await send(token, 'checkoutConfirm', checkoutId)).data.checkoutConfirm)).toEqual([
      'NOT_FOUND id',
    ]);
  }
  expect(stripe.requests.slice(calls).filter(({ route }) => /checkout|portal/.test(route))).toEqual([]);

  await server.mutate(...operation('checkoutConfirm', checkoutId), admin);
  const [{ id }] = (await server.query('{ customer(key: "org_acme") { subscriptions { nodes { id } } } }'))
    .customer.subscriptions.nodes;
  expect((await send(member, 'subscriptionCancel', { id })).errors[0].extensions.code).toBe('FORBIDDEN');
  await server.mutate(...operation('subscriptionCancel', { id }), admin);
  expect(stripe.accountsOf('org_acme')).toHaveLength(1);
});

test('a buyer comes back only to an allowed origin, unless a backend says otherwise', async () => {
  const buyer = await market.buyer();
  const elsewhere = [
    'https://other.example.com/done',
    'https://app.example.com.other.example/done',
    'https://app.example.com@other.example/done',
    'https://other.example\\@app.example.com/done',
    'https://name@app.example.com/done',
    'https://app.example.com:8443/done',
    'http://app.example.com/done',
    'blob:https://app.example.com/1',
    'javascript:void 0',
    '//app.example.com/done',
    '/done',
    `${APP}/${'long'.repeat(500)}`,
  ];

  for (const url of elsewhere) {
    const wish = { packKey: 'bundle', successUrl: url, cancelUrl: url };
    expect(codesOf(await buyer.attempt('checkoutCreate', wish)), url).toEqual([
      'INVALID successUrl',
      'INVALID cancelUrl',
    ]);
    expect(codesOf(await buyer.attempt('billingPortalCreate', { returnUrl: url })), url).toEqual([
      'INVALID returnUrl',
    ]);
  }
  const wish = {
    packKey: 'bundle',
    successUrl: 'HTTPS://APP.example.com:443/?s={CHECKOUT_SESSION_ID}&tollgraph_checkout=old#paid',
  };
  const returnUrl = stripe.pay(await buyer.open(wish));
  expect(returnUrl).toBe(`${APP}/?s={CHECKOUT_SESSION_ID}&tollgraph_checkout=${idIn(returnUrl)}#paid`);
  await server.mutate(
    ...operation('checkoutCreate', { ...wish, customerKey: buyer.key, successUrl: elsewhere[0] }),
  );
});
