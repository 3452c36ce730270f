import { expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import {
  at,
  customerOf,
  dollars,
  fee,
  included,
  iso,
  period,
  phase,
  plan,
  report,
  sharedShop,
  sso,
  startShop,
  tokens,
} from './support.js';

const open = { selfService: true };
const plans = [
  plan('free', [sso]),
  plan('basic', [fee(30)], open),
  plan('pro', [], { ...open, phases: [phase('trial', 'P7D', sso), phase('paid', null, fee(90))] }),
  plan('team', [fee(30)], open),
  plan('enterprise', [fee(900)]),
  plan('secret', [fee(1)], { private: true }),
];

const shopWithCompanies = sharedShop(plans, {
  now: '03-01',
  prepare: (server) => server.deliver(...['own', 'acme', 'other'].flatMap((name) => company(name).identity)),
});

test('a user, an organization admin and a portal token subscribe, change and cancel for their own customer', async () => {
  const server = shopWithCompanies();
  for (const [key, token] of [
    ['user_member_own', await server.token('user_member_own')],
    ['org_own', await server.token('user_admin_own')],
    ['tenant', await portalToken(server, 'tenant')],
  ]) {
    const self = customerOf(server, key, token);
    await self.subscribe('pro');
    expect((await self.preview('Change', { planKey: 'basic' })).invoice.total.amount).toBe('30.00');
    expect(await self.changeTo('basic')).toMatchObject({ status: 'ACTIVE', plan: { key: 'basic' } });
    await self.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
    await self.act('Restore');
    expect(await self.act('Cancel')).toMatchObject({ status: 'ENDED' });
  }
});

test("a member may not manage the organization's subscription, and an outsider does not find it", async () => {
  const server = shopWithCompanies();
  const { id } = await customerOf(server, 'org_acme').subscribe('basic');
  const member = customerOf(server, 'org_acme', await server.token('user_member_acme'));
  const codeOf = ({ errors }) => errors[0].extensions.code;

  expect(codeOf(await member.request('Cancel', { id }))).toBe('FORBIDDEN');
  expect(codeOf(await member.request('Create', { planKey: 'basic' }))).toBe('FORBIDDEN');
  const preview = `{ subscriptionChangePreview(input: { id: "${id}", planKey: "pro" }) { charges { amount } } }`;
  expect(codeOf(await server.request(preview, {}, await server.token('user_member_acme')))).toBe('FORBIDDEN');
  for (const token of [await server.token('user_admin_other'), await portalToken(server, 'org_other')]) {
    const outsider = customerOf(server, 'org_acme', token);
    expect(await outsider.refusal('Cancel', { id })).toEqual(
      await outsider.refusal('Cancel', { id: 'none' }),
    );
    expect((await outsider.preview('Change', { id, planKey: 'pro' })).userErrors).toEqual([
      { code: 'NOT_FOUND' },
    ]);
    expect(codeOf(await outsider.request('Create', { planKey: 'basic' }))).toBe('FORBIDDEN');
  }
});

test('customers stay within self-service plans, on the terms that are published', async () => {
  const server = shopWithCompanies();
  const merchant = customerOf(server, 'org_other');
  const self = customerOf(server, 'org_other', await server.token('user_admin_other'));
  const codeOf = async (action, input) => (await self.refusal(action, input)).code;

  expect(await codeOf('Create', { planKey: 'enterprise' })).toBe('FORBIDDEN');
  expect(await codeOf('Create', { planKey: 'secret' })).toBe('NOT_FOUND');
  for (const field of [
    { billingAnchor: iso('03-02') },
    { startsAt: iso('03-02') },
    { startingPhase: 'paid' },
    { metadata: {} },
  ])
    expect(await self.refusal('Create', { planKey: 'pro', ...field })).toMatchObject({
      code: 'FORBIDDEN',
      field: ['input', ...Object.keys(field)],
    });

  const free = await merchant.subscribe('free');
  merchant.id = (await self.changeTo('team', { id: free.id })).id;
  expect(await codeOf('Change', { planKey: 'enterprise' })).toBe('FORBIDDEN');

  await applyCatalog(server, { plans: [plan('team', [fee(40)], open)] });
  const { previous } = await merchant.act('Migrate', { timing: 'NEXT_BILLING_CYCLE' });
  expect(await codeOf('Restore')).toBe('FORBIDDEN');
  await merchant.act('Restore', previous);

  self.id = (await merchant.changeTo('enterprise')).id;
  expect([await codeOf('Cancel'), await codeOf('Change', { planKey: 'team' })]).toEqual([
    'FORBIDDEN',
    'FORBIDDEN',
  ]);
});

test("a customer gets a plan's trial once, though the merchant may give it again", async () => {
  const server = await startShop(plans);
  const self = customerOf(server, 'tenant', await portalToken(server, 'tenant'));
  expect(await self.subscribe('pro')).toMatchObject({ status: 'TRIALING' });
  await server.advanceClock(at('04-07'));
  await self.act('Cancel');
  expect(await self.subscribe('pro')).toMatchObject({ status: 'ACTIVE', trialEndsAt: null });
  expect(await self.totals()).toEqual([dollars((90 * 24) / 30)]);
  expect(await customerOf(server, 'tenant').changeTo('pro', { id: self.id })).toMatchObject({
    status: 'TRIALING',
  });
});

test('cancelling and subscribing again refills nothing and clears no debt', async () => {
  const server = await startShop([plan('metered', [fee(30), tokens(0.01, included(1000))], open)]);
  const self = customerOf(server, 'tenant', await portalToken(server, 'tenant'));
  await self.subscribe('metered');
  await self.use(900);
  await server.advanceClock(at('04-02'));
  await self.act('Cancel');
  await server.advanceClock(at('04-03'));
  expect(await self.subscribe('metered')).toMatchObject({ currentPeriod: period('04-03', '05-01') });
  expect(await self.entitlement('tokens')).toMatchObject({ balance: '100' });
  await self.use(300);
  await server.advanceClock(at('05-02'));
  const invoice = await self.lastInvoice();
  expect(invoice.total).toBe(dollars(30 + (900 + 300 - 1000) * 0.01));

  await report(server, invoice, 'PAYMENT_FAILED');
  await self.act('Cancel');
  expect((await self.refusal('Create', { planKey: 'metered' })).message).toContain('Pay that invoice first');
  await report(server, invoice, 'PAID');
  await server.advanceClock(at('06-10'));
  expect(await self.subscribe('metered')).toMatchObject({ currentPeriod: period('06-10', '07-10') });
});
