import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { payer, perform } from '../invoicing/support.js';
import { linkAccount, rebuildNow } from '../mirror/support.js';
import { customer, dispute, oneTimeOrder, polarEvent, refund, subscription } from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { customerOf, fee, report, voidInvoice } from '../subscriptions/support.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { card, entitlementOf, iso, plan, startWithCatalog, tokensCard, wait } from './support.js';

const pack = (key, fields) => ({
  key,
  name: key,
  featureKey: 'tokens',
  amount: 1000,
  soldAs: [
    { provider: 'polar', externalId: `prod_${key}` },
    { provider: 'stripe', externalId: `price_${key}` },
  ],
  ...fields,
});

let server;
beforeAll(async () => {
  const packs = [pack('small', { price: '5', currency: 'USD' }), pack('brief', { expiresAfter: 'P2D' })];
  const soldAs = (key) => ({ soldAs: [{ provider: 'polar', externalId: `prod_${key}` }] });
  const plans = [
    plan('basic', [fee(10), tokensCard(100)], soldAs('basic')),
    plan('large', [fee(50), tokensCard(800)], {
      soldAs: [...soldAs('large').soldAs, { provider: 'stripe', externalId: 'price_large' }],
    }),
    plan('lite', [fee(5), tokensCard(100)], { soldAs: [{ provider: 'stripe', externalId: 'price_lite' }] }),
    plan('unlimited', [fee(90), card('tokens', { type: 'boolean' })], soldAs('unlimited')),
  ];
  server = await startWithCatalog({ plans, packs }, WEBHOOK_SECRETS);
});
afterAll(() => server.stop());

const later = () => wait(server, HOUR);
const now = () => iso(server.runtime.clock.now());
const deliver = (...events) => deliverFrom(server, 'polar', ...events);
const grantsOf = async (tokens, selection = 'status amount packKey') =>
  (await tokens.read(`grants { nodes { ${selection} } }`)).grants.nodes;

function shopper() {
  const key = `user_${randomUUID()}`;
  const buyer = customer(`cus_${key}`, { external_id: key });
  return {
    key,
    buyer,
    tokens: entitlementOf(server, 'tokens', key),
    async buy(packKey, fields) {
      const order = oneTimeOrder(randomUUID(), buyer, {
        product_id: `prod_${packKey}`,
        created_at: now(),
        ...fields,
      });
      await deliver(polarEvent('order.paid', order));
      return order;
    },
  };
}

describe("a provider's pack", () => {
  test('is one grant, times its quantity, that needs no plan', async () => {
    const { tokens, buy, key } = shopper();
    const paidAt = now();
    const order = await buy('small', { units: 3 });
    await later();
    await deliver(polarEvent('order.updated', { ...order, modified_at: now() }));
    await rebuildNow(server);

    expect((await tokens.consume(2500)).entitlement).toMatchObject({ hasAccess: true, balance: '500' });
    expect((await tokens.consume(501)).allowed).toBe(false);
    expect(
      await grantsOf(tokens, 'amount effectiveAt packKey purchase { items { packKey quantity } }'),
    ).toEqual([
      {
        amount: '3000',
        effectiveAt: paidAt,
        packKey: 'small',
        purchase: { items: [{ packKey: 'small', quantity: '3' }] },
      },
    ]);
    expect(await tokens.events()).toEqual(['grant.created', 'entitlement.access_gained']);
    expect(await customerOf(server, key).read('currentPlan { key }')).toEqual({ currentPlan: null });
    expect(
      (await server.query('{ unmatchedSubscriptions { totalCount } }')).unmatchedSubscriptions.totalCount,
    ).toBe(0);
  });

  test('is burnt after an allowance, outlives the plan, and expires', async () => {
    const { tokens, buy, key } = shopper();
    const subscriber = customerOf(server, key);
    await buy('brief');
    await tokens.consume(200);
    await later();
    await subscriber.subscribe('basic');
    expect((await tokens.consume(150)).entitlement).toMatchObject({ balance: '750', usage: '150' });
    expect(await tokens.grantBalances()).toEqual(['750']);
    await later();
    await subscriber.act('Cancel');
    expect(await tokens.balance()).toBe('750');

    await wait(server, 2 * DAY);

    expect([await tokens.balance(), await grantsOf(tokens, 'status')]).toEqual([
      null,
      [{ status: 'EXPIRED' }],
    ]);
  });

  test('is not burnt while a plan gives the feature with no limit', async () => {
    const { tokens, buy, key } = shopper();
    const subscriber = customerOf(server, key);
    await buy('small');
    await tokens.consume(200);
    await later();
    await subscriber.subscribe('unlimited');
    const during = now();
    expect(await tokens.consume(5000)).toMatchObject({ allowed: true, entitlement: { balance: '800' } });
    await later();
    await subscriber.act('Cancel');
    await tokens.use(70, during);
    await tokens.consume(1);
    expect(await tokens.read('balance overage')).toEqual({ balance: '799', overage: '0' });
  });

  test('nor afterwards for that time, when a provider moves the same item to a plan with a limit', async () => {
    const { tokens, buy, buyer, key } = shopper();
    const moveTo = async (planKey) => {
      await later();
      const fields = { product_id: `prod_${planKey}`, modified_at: now() };
      await deliver(polarEvent('subscription.updated', subscription(`sub_${key}`, buyer, fields)));
    };
    await buy('small');
    await moveTo('unlimited');
    const during = now();
    expect((await tokens.consume(5000)).allowed).toBe(true);
    await moveTo('basic');
    await moveTo('basic');
    await tokens.use(70, during);
    await tokens.consume(1);
    expect(await tokens.read('balance overage')).toEqual({ balance: '999', overage: '0' });
  });

  describe('after a downgrade in mid-period', () => {
    async function downgraded(beforehand) {
      const who = shopper();
      const moveTo = async (planKey) => {
        await later();
        const fields = { product_id: `prod_${planKey}`, modified_at: now() };
        await deliver(polarEvent('subscription.updated', subscription(`sub_${who.key}`, who.buyer, fields)));
      };
      await moveTo('large');
      await beforehand?.(who);
      await who.tokens.use(700);
      await moveTo('basic');
      return { ...who, moveTo, state: () => who.tokens.read('balance usage overage') };
    }

    test('pays for nothing that the larger plan covered, and going back refills nothing', async () => {
      const { tokens, moveTo, state } = await downgraded(({ buy }) => buy('small'));
      expect(await state()).toEqual({ balance: '1000', usage: '700', overage: '0' });
      await tokens.consume(10);
      await moveTo('basic');
      await rebuildNow(server);
      expect(await state()).toEqual({ balance: '990', usage: '710', overage: '0' });
      await moveTo('large');
      expect(await state()).toEqual({ balance: '1090', usage: '710', overage: '0' });
    });

    test('is whole when bought afterwards, though the smaller plan had the whole period until then', async () => {
      const { buy, state } = await downgraded();
      expect(await state()).toEqual({ balance: '0', usage: '700', overage: '600' });
      await later();
      await buy('small');
      expect(await state()).toEqual({ balance: '1000', usage: '700', overage: '0' });
    });

    test('is spared when a new item replaces the larger one', async () => {
      const { tokens, buy, key } = shopper();
      const moveTo = async (planKey) => {
        const items = stripe.list(stripe.item(`si_${planKey}`, { price: stripe.price(`price_${planKey}`) }));
        const data = stripe.subscription(`sub_${key}`, { metadata: { customer_key: key }, items });
        const event = stripe.stripeEvent('customer.subscription.updated', data, (await later()) / 1000);
        await deliverFrom(server, 'stripe', event);
      };
      await buy('small');
      await moveTo('large');
      await tokens.use(700);
      expect(await tokens.balance()).toBe('1100');
      await moveTo('lite');
      await moveTo('lite');
      expect(await tokens.read('balance overage')).toEqual({ balance: '1000', overage: '0' });
    });
  });

  const refundOf = (order, fields) =>
    polarEvent('refund.created', refund(randomUUID(), order, { created_at: now(), ...fields }));
  const disputeOf = (status) => (order) =>
    refundOf(order, { amount: 1, dispute: dispute(randomUUID(), order, status, { created_at: now() }) });

  test.each([
    ['a partial refund', '1700', refundOf],
    ['a full refund', '1000', (order) => refundOf(order, { amount: 1650, tax_amount: 175 })],
    [
      "the provider's word of one",
      '1000',
      (order) => polarEvent('order.refunded', { ...order, status: 'refunded', modified_at: now() }),
    ],
    ['an open dispute', '1700', disputeOf('under_review')],
    ['a lost dispute', '1000', disputeOf('lost')],
  ])('after %s leaves %s of two', async (_, balance, eventOf) => {
    const { tokens, buy } = shopper();
    const first = await buy('small');
    await later();
    await buy('small');
    await tokens.consume(300);
    await later();

    await deliver(eventOf(first));

    expect(await tokens.read('balance overage')).toEqual({ balance, overage: '0' });
  });

  test.each([
    ['a partial refund', 'PAID', '700', 'refund.created', stripe.refund, { amount: 1999 }],
    ['a full refund', 'REFUNDED', null, 'refund.created', stripe.refund, { amount: 2000 }],
    ['a lost dispute', 'CHARGED_BACK', null, 'charge.dispute.closed', stripe.dispute, { status: 'lost' }],
  ])(
    'whose charge never arrives is dated by its payment, and after %s is %s',
    async (_, status, balance, type, objectOf, fields) => {
      const { key, tokens } = shopper();
      const seconds = () => server.runtime.clock.now() / 1000;
      const send = (type, object) =>
        deliverFrom(
          server,
          'stripe',
          stripe.stripeEvent(type, { ...object, payment_intent: `pi_${key}` }, seconds()),
        );
      const line_items = stripe.list({ price: stripe.oneTimePrice('price_small'), quantity: 1 });
      const sale = {
        mode: 'payment',
        subscription: null,
        customer: null,
        metadata: { customer_key: key },
        line_items,
      };
      await send('checkout.session.async_payment_succeeded', stripe.checkout(`cs_${key}`, sale));
      expect(await grantsOf(tokens, 'effectiveAt')).toEqual([{ effectiveAt: now() }]);
      await tokens.consume(300);
      await later();

      await send(type, objectOf(`back_${key}`, { ...fields, created: seconds() }));

      expect(await tokens.balance()).toBe(balance);
      expect(await customerOf(server, key).read('purchases { nodes { status } }')).toEqual({
        purchases: { nodes: [{ status }] },
      });
    },
  );

  test('moves with a late link', async () => {
    const [first, second] = [shopper(), shopper()];
    await first.buy('small');

    await linkAccount(server, `polar:${first.buyer.id}`, second.key);

    expect([await first.tokens.balance(), await grantsOf(first.tokens)]).toEqual([null, []]);
    expect([await second.tokens.balance(), (await grantsOf(second.tokens)).length]).toEqual(['1000', 1]);
  });

  test('is granted when the catalog comes to name it, and then stays as it was bought', async () => {
    const { tokens, buy } = shopper();
    await buy('late');
    expect(await tokens.balance()).toBeNull();
    await applyCatalog(server, { packs: [pack('late', { amount: 7 })] });
    expect(await tokens.balance()).toBe('7');

    await applyCatalog(server, { packs: [pack('late', { amount: 20 })] });
    await later();
    await buy('late');
    await rebuildNow(server);

    expect(await grantsOf(tokens, 'amount')).toEqual([{ amount: '20' }, { amount: '7' }]);
  });

  test('that was voided by hand stays so', async () => {
    const { tokens, buy } = shopper();
    await buy('small');
    await later();
    await tokens.void((await grantsOf(tokens, 'id'))[0].id);

    await rebuildNow(server);

    expect([await tokens.balance(), await grantsOf(tokens, 'status')]).toEqual([
      null,
      [{ status: 'VOIDED' }],
    ]);
  });
});

describe('a native pack', () => {
  async function sold(profile) {
    const buyer = await payer(server, profile);
    await server.mutate(
      'mutation ($input: CheckoutCreateInput!) { checkoutCreate(input: $input) { userErrors { message } } }',
      {
        input: {
          customerKey: buyer.key,
          packKey: 'small',
          quantity: 2,
          successUrl: 'https://example.com/thanks',
        },
      },
    );
    const [invoice] = await buyer.invoices();
    const purchase = async () =>
      (await buyer.read('purchases { nodes { status provider items { packKey } } }')).purchases[0];
    return { buyer, invoice, purchase, tokens: entitlementOf(server, 'tokens', buyer.key) };
  }
  const credit = ({ id }, input) => perform(server, 'creditNoteCreate', { invoiceId: id, ...input });

  test.each(['REFUND', 'CREDIT_BALANCE'])(
    'is granted when paid, until all has gone back as a %s',
    async (settlement) => {
      const { invoice, purchase, tokens } = await sold({ workflow: { draftPeriod: 'P1D' } });
      expect([invoice.total, invoice.state, await tokens.balance()]).toEqual(['10.00', 'ISSUED', null]);
      await report(server, invoice, 'PAID');
      expect(await purchase()).toMatchObject({
        status: 'PAID',
        provider: 'NATIVE',
        items: [{ packKey: 'small' }],
      });
      await tokens.consume(500);
      await later();
      await credit(invoice, { amount: 4, settlement });
      await rebuildNow(server);
      expect(await tokens.balance()).toBe('1500');

      await credit(invoice, { settlement });

      expect([(await purchase()).status, await tokens.balance()]).toEqual(['REFUNDED', null]);
      expect(await grantsOf(tokens)).toEqual([{ status: 'VOIDED', amount: '2000', packKey: 'small' }]);
    },
  );

  test('is not granted by an invoice that is credited in full before it is paid', async () => {
    const { invoice, purchase, tokens } = await sold();

    await credit(invoice);

    expect([(await purchase()).status, await grantsOf(tokens)]).toEqual(['UNPAID', []]);
  });

  test('of a voided invoice is granted only if its line is billed again and paid', async () => {
    const { buyer, invoice, tokens } = await sold();
    await voidInvoice(server, invoice, 'PENDING');
    expect(await tokens.balance()).toBeNull();

    const [again] = await buyer.invoiceNow();
    await report(server, again, 'PAID');

    expect(await tokens.balance()).toBe('2000');
  });
});
