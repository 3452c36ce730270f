import { expect, onTestFinished } from 'vitest';
import { clerkAmount } from '../support/clerk.js';
import { replyFaults, requestFaults } from '../support/clerk-spec.js';
import { API_KEY, startFakeApi } from '../support/providers.js';

// A stand-in for Clerk's API, and billing objects in its shapes, which differ from those of webhooks.

const PAGE = 3;

const refusal = (status, message) => ({
  status,
  body: { errors: [{ code: 'refused', message, long_message: message }] },
});

const found = (body) => (body ? { body } : refusal(404, 'Not found'));

function paged({ path, query }, all) {
  const offset = Number(query.offset ?? 0);
  if (Number(query.limit) > 500) return refusal(422, 'limit');
  if (query.starting_after && (offset > 0 || !/^[+-]?created_at$/.test(query.order_by ?? 'created_at')))
    return refusal(422, 'starting_after');
  if (path.startsWith('/billing/') && query.paginated !== 'true')
    return { body: { data: all, total_count: all.length } };
  const data = all.slice(offset + all.findIndex(({ id }) => id === query.starting_after) + 1).slice(0, PAGE);
  return { body: path === '/users' ? data : { data, total_count: all.length } };
}

function answer(lists, request) {
  const { path, query, headers } = request;
  if (headers.authorization !== `Bearer ${API_KEY}`) return refusal(401, 'Invalid key');
  const [, owner, part] = /^\/\w+\/(\w+)\/(billing\/subscription|memberships)$/.exec(path) ?? [];
  if (part === 'billing/subscription') return found(lists.subscriptions?.[owner]);
  if (part === 'memberships') {
    const isWanted = (entry) =>
      entry.organization.id === owner && entry.public_user_data.user_id === query.user_id;
    return lists.organizations.some(({ id }) => id === owner)
      ? paged(request, lists.organization_memberships.filter(isWanted))
      : found(null);
  }
  const [, name, id] = /^\/((?:billing\/)?\w+)\/?(.*)$/.exec(path);
  if (!lists[name]) return refusal(403, 'Not enabled');
  return id ? found(lists[name].find((object) => object.id === id)) : paged(request, lists[name]);
}

/** It holds lists that a test may change, and gives short pages. */
export async function fakeClerk(lists) {
  const faults = [];
  const api = await startFakeApi('clerk', (request) => {
    const refused = requestFaults(request);
    const reply = refused.length > 0 ? refusal(422, refused[0]) : answer(lists, request);
    faults.push(...(refused.length > 0 ? refused : replyFaults(request, reply)));
    return reply;
  });
  onTestFinished(() => expect([...new Set(faults)], "Against Clerk's specification").toEqual([]));
  return Object.assign(api, { lists });
}

export const apiPlan = ({ id, slug, name, amount }, fields = {}) => ({
  object: 'commerce_plan',
  id,
  slug,
  name,
  description: null,
  fee: clerkAmount(amount),
  annual_fee: null,
  annual_monthly_fee: null,
  has_base_fee: true,
  product_id: 'cprd_1',
  is_default: false,
  is_recurring: true,
  publicly_visible: true,
  for_payer_type: 'org',
  avatar_url: null,
  free_trial_enabled: false,
  free_trial_days: null,
  ...fields,
});

export const apiItem = ({ interval, subscription_id, ...item }, payer, fields = {}) => ({
  ...item,
  instance_id: 'ins_sample',
  payer_id: payer.id,
  plan: apiPlan(item.plan),
  plan_period: interval,
  canceled_at: null,
  past_due_at: null,
  ended_at: null,
  ...fields,
});

export function apiSubscription(subscription, subscription_items, fields = {}) {
  const { object, id, status, payer_id, created_at, updated_at, active_at, past_due_at } = subscription;
  const dates = { created_at, updated_at, active_at, past_due_at };
  return { object, id, instance_id: 'ins_sample', status, payer_id, ...dates, subscription_items, ...fields };
}

export const apiTotals = (subtotal, total = subtotal) => ({
  subtotal: clerkAmount(subtotal),
  base_fee: clerkAmount(subtotal),
  tax_total: clerkAmount(0),
  grand_total: clerkAmount(total),
});

/** The statement that holds this one payment attempt. */
export function apiStatement(attempt) {
  const { invoice_id, billing_date, failed_reason, payment_source, subscription_items, ...common } = attempt;
  const { payment_method: payment_type, ...method } = payment_source;
  const payer = { ...attempt.payer, instance_id: 'ins_sample' };
  const totals = apiTotals(attempt.totals.grand_total.amount);
  const item = {
    ...common,
    object: 'commerce_payment',
    payee_id: attempt.payee.id,
    payer_id: payer.id,
    payer,
    subscription_item_id: subscription_items[0].id,
    amount: totals.grand_total,
    totals,
    payment_method_id: method.id,
    payment_method: { ...method, object: 'commerce_payment_method', payer_id: payer.id, payment_type },
    gateway_external_url: null,
  };
  const timestamp = attempt.created_at;
  return {
    object: 'commerce_statement',
    id: attempt.statement_id,
    instance_id: 'ins_sample',
    timestamp,
    payer,
    status: 'closed',
    totals,
    groups: [{ object: 'commerce_statement_group', timestamp, items: [item] }],
  };
}
