import type { JsonObject } from '../../platform/json.js';
import { DAY } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';

// Objects in the shapes that Clerk sends. Each takes the time of its last change, and any fields to replace.

export type ClerkObject = JsonObject & { id: string };

export function clerkEvent(
  type: string,
  data: JsonObject,
  at: Instant = Number(data.updated_at),
): JsonObject {
  return { object: 'event', type, instance_id: 'ins_sample', timestamp: at, data };
}

export function clerkObject(object: string, id: string, at: Instant, fields: JsonObject): ClerkObject {
  return { object, id, created_at: at, updated_at: at, ...fields };
}

export function clerkUser(
  id: string,
  at: Instant,
  { email = `${id}@example.com`, ...fields }: JsonObject = {},
): ClerkObject {
  return clerkObject('user', id, at, {
    first_name: null,
    last_name: null,
    primary_email_address_id: `idn_${id}`,
    email_addresses: [
      {
        object: 'email_address',
        id: `idn_${id}`,
        email_address: email,
        verification: { status: 'verified' },
      },
    ],
    phone_numbers: [],
    external_accounts: [],
    password_enabled: true,
    two_factor_enabled: false,
    banned: false,
    locked: false,
    public_metadata: {},
    private_metadata: {},
    unsafe_metadata: {},
    ...fields,
  });
}

export function clerkSession(id: string, userId: string, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('session', id, at, {
    user_id: userId,
    status: 'active',
    last_active_at: at,
    expire_at: at + 7 * DAY,
    ...fields,
  });
}

export function clerkOrganization(id: string, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('organization', id, at, {
    name: id,
    slug: id,
    public_metadata: {},
    private_metadata: {},
    ...fields,
  });
}

export function clerkMembership(
  organization: ClerkObject,
  user: ClerkObject,
  role: string,
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  return clerkObject('organization_membership', `orgmem_${organization.id}_${user.id}`, at, {
    role,
    permissions: role === 'org:admin' ? ['org:sys_memberships:manage'] : [],
    organization,
    public_user_data: { user_id: user.id, first_name: user.first_name, last_name: user.last_name },
    ...fields,
  });
}

/** The payer that stands for a user or an organization. */
export function clerkPayer(owner: ClerkObject): ClerkObject {
  const party =
    owner.object === 'organization'
      ? { user_id: '', organization_id: owner.id, organization_name: owner.name }
      : { user_id: owner.id, organization_id: '', first_name: owner.first_name, last_name: owner.last_name };
  return { object: 'commerce_payer', id: `cpayer_${owner.id}`, email: `${owner.id}@example.com`, ...party };
}

export function clerkPlan(slug: string, name: string, cents: number, fields: JsonObject = {}): ClerkObject {
  return { id: `cplan_${slug}`, slug, name, is_recurring: true, amount: cents, currency: 'USD', ...fields };
}

export function clerkItem(id: string, plan: ClerkObject, at: Instant, fields: JsonObject = {}): ClerkObject {
  return clerkObject('commerce_subscription_item', id, at, {
    status: 'active',
    is_free_trial: false,
    interval: 'month',
    period_start: at,
    period_end: at + 30 * DAY,
    plan_id: plan.id,
    plan,
    subscription_id: null,
    ...fields,
  });
}

export function clerkSubscription(
  id: string,
  payer: ClerkObject,
  items: ClerkObject[],
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  return clerkObject('commerce_subscription', id, at, {
    status: 'active',
    active_at: at,
    payer_id: payer.id,
    payer,
    items,
    ...fields,
  });
}

/** A paid attempt at one item's price, with no tax. */
export function clerkPayment(
  id: string,
  payer: ClerkObject,
  item: ClerkObject,
  at: Instant,
  fields: JsonObject = {},
): ClerkObject {
  const amount = { amount: (item.plan as JsonObject).amount, currency: 'USD' };
  return clerkObject('commerce_payment_attempt', id, at, {
    payment_id: `cpa_${id}`,
    statement_id: `stmt_${id}`,
    status: 'paid',
    charge_type: 'recurring',
    paid_at: at,
    failed_reason: null,
    payer,
    payment_source: { payment_method: 'card', card_type: 'visa', last4: '4242' },
    totals: { subtotal: amount, tax_total: { ...amount, amount: 0 }, grand_total: amount },
    subscription_items: [{ ...item, amount }],
    ...fields,
  });
}
